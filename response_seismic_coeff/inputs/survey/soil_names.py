"""The class of a soil from its name in a log.

Words that qualify (シルト質, 礫混じり, "trace silt") are dropped, and the last soil word left is the main one. Where a
name lists several soils, as an alternation does, the one most apt to liquefy stands for them, and soil before rock.
"""

import re
import unicodedata
from typing import Literal, TypeAlias

SoilClass: TypeAlias = Literal["clay", "sand", "gravel", "fill", "rock"]

_WORDS: dict[SoilClass, str] = {
    "sand": "砂質土|土砂|砂|マサ|まさ|真砂|シラス|しらす|火山灰(?!質)|sands?",
    "gravel": "礫質土|砂利|礫|レキ|れき|玉石|転石|巨石|岩塊|岩屑|砕石|栗石|軽石|浮石|スコリア"
    "|ズリ|ずり|岩砕|捨て?石|gravels?|cobbles?|boulders?",
    "clay": "粘性土|粘土|シルト|ローム|有機質?土|腐[植食]土|泥炭|ピート|黒泥|黒ボク|ヘドロ|泥"
    "|clays?|silts?|loam|peat|mud",
    "rock": "岩(?![片塊屑])|チャート|大理石|[一-鿿]炭(?![灰殻])|土丹|メランジ[ュェ]|[ァ-ー]{2,}[アカサタナマラワ]イト"
    "|[a-z]*(?:rock|stone)|shale|granite|tuff",
}
# A name that tells only how the ground came there is classed by that, unless it names a soil too.
_ORIGINS: dict[SoilClass, str] = {
    "fill": "盛り?土|埋め?(?:戻し?|立て?)?土|表土|表層|耕作?土|[田畑客]土|改良土|堤体|路[盤床]|舗装|人工|廃棄物"
    "|瓦礫|ガラ|コンクリ|アスファルト|モルタル|煉瓦|(?:炭|焼却)[灰殻]|アッシュ|スラグ|鉱滓|鉱さい"
    r"|fill|topsoil|crushed|\b(?:ash|slag)\b",
    "gravel": "崖[錐錘]|河床|土石流",
}
_ANY = "|".join(_WORDS.values())
_QUALIFIER = re.compile(
    f"(?:(?:{_ANY})・?)*(?:{_ANY})\\s*[混交ま]\\s*(?:入|[じざ]?り)?(?!在)|(?!砂質土|礫質土)(?:{_ANY})\\s*[質状]"
    "|砂礫質(?!土)|含礫|瓦礫"
)
_EDGE = "(?!(?<=[a-z])[a-z])"  # Not within an English word.
_MAIN = re.compile("|".join(f"(?P<{soil}>{_EDGE}(?:{words}){_EDGE})" for soil, words in _WORDS.items()))
# English names its main soil first, and then what is mixed in.
_ADMIXTURE = re.compile(r"\b(?:with|traces?|some|little|few|minor|occasional)\b|\bw/")
_ALTERNATION = re.compile("interbed|interlayer|alternat|laminat|layers|beds")
# The soil words within a rock's name, as in 砂岩, and the first half of 砂礫.
_PREFIX = re.compile(f"(?:{_WORDS['sand']}|{_WORDS['gravel']})(?=(?:凝灰)?岩)|砂(?=礫|れき|レキ)")
_PEAT = re.compile("高有機質土|腐[植食]土|泥炭|ピート|黒泥|peat")


def soil_class(name: str) -> SoilClass | None:
    """None where the name does not tell."""
    text = _plain(name)
    if "互層" in text and text.count("・") == 1:
        # The dot then stands between the two soils, not between two that are mixed in.
        text = text.replace("・", "、")
    parts = re.split(r"[・、,/~〜()と]|(?<![a-z])\s|\sand\s", _QUALIFIER.sub("", _without_admixtures(text)))
    found = {soil for part in parts for soil in _main_soils(part)}
    soil = next((soil for soil in _WORDS if soil in found), None)
    origin = next((origin for origin, words in _ORIGINS.items() if re.search(words, text)), None)
    # Rock that was tipped or has slid is no bedrock.
    if soil == "rock" and (origin or "崩積" in text):
        return "gravel"
    return soil or origin


def _without_admixtures(text: str) -> str:
    main = _MAIN.search(text)
    admixture = _ADMIXTURE.search(text, main.end()) if main and not _ALTERNATION.search(text) else None
    return text[: admixture.start()] if admixture else text


def _main_soils(part: str) -> list[str | None]:
    """Clay is exempt from liquefaction, so it does not hide the soils before it: 砂粘土互層 lists two."""
    soils = [word.lastgroup for word in _MAIN.finditer(_PREFIX.sub("", part))]
    return soils if soils[-1:] == ["clay"] else soils[-1:]


def is_peat(name: str) -> bool:
    return bool(_PEAT.search(_QUALIFIER.sub("", _plain(name))))


def mentions_rock(name: str) -> bool:
    return bool(re.search(f"{_WORDS['rock']}|岩|炭", _plain(name)))


def is_weathered(name: str) -> bool:
    return bool(re.search("風化|weathered|decomposed", _plain(name)))


def same_name(first: str, second: str) -> bool:
    """Whether two names differ only in width, case or spaces."""
    return _plain(first).split() == _plain(second).split()


def _plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name).lower()
