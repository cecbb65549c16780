"""Reads Chinese labels as pinyin, and cuts typed pinyin into syllables."""

import re
from functools import cache
from itertools import islice, product

from registry.text import fold, has_han, pinyin

_MOST_READINGS = 4
_LONGEST_LABEL = 24

# Characters with two readings that are both common in terms: 银行 is yinhang, and 行为 is xingwei.
_LISTED = (
    "行xing/hang 长chang/zhang 重zhong/chong 乐le/yue 会hui/kuai 调tiao/diao 传chuan/zhuan 藏cang/zang "
    "都du/dou 地di/de 的de/di 得de/dei 还huan/hai 率lu/lv/shuai 朝chao/zhao 省sheng/xing 校xiao/jiao "
    "参can/shen 差cha/chai 弹dan/tan 降jiang/xiang 觉jue/jiao 角jiao/jue 壳ke/qiao 模mo/mu 便bian/pian "
    "薄bo/bao 血xue/xie 塞sai/se 什shi/shen 沈shen/chen 厦sha/xia 着zhe/zhuo/zhao 著zhu/zhuo 给gei/ji "
    "系xi/ji 畜xu/chu 恶e/wu 露lu/lou 泊bo/po 曾zeng/ceng 卡ka/qia 了le/liao 没mei/mo 似si/shi "
    "削xue/xiao 剥bo/bao 秘mi/bi 蚌bang/beng 番fan/pan 乾qian/gan 查cha/zha 圈quan/juan 粘zhan/nian "
    "佛fo/fu 咽yan/ye 匙shi/chi 辟pi/bi 曝pu/bao 茄qie/jia 禅chan/shan 伯bo/bai 柏bai/bo 阿a/e"
)
_TWO_READINGS = {entry[0]: tuple(entry[1:].split("/")) for entry in _LISTED.split()}
_SYLLABLE = re.compile(
    "(?:[zcs]h|[bpmfdtnlgkhjqxrzcsyw])"
    "(?:[iu]?a(?:ng?|[io])?|[iuv]e|e(?:ng?|i)?|i(?:ng?|ong|u)?|o(?:ng|u)?|u[ino]?|v)"
    "|a(?:ng?|[io])?|e(?:ng?|[ir])?|ou?"
)


@cache
def sounds(token: str) -> tuple[str, ...]:
    """The ways to type one Chinese character."""
    if token in _TWO_READINGS:
        return _TWO_READINGS[token]
    marked = pinyin(token)
    plain = fold(marked)
    return (plain, plain.replace("u", "v")) if re.search("[üǖǘǚǜ]", marked) else (plain,)


def readings(tokens: list[str]) -> list[tuple[str, ...]]:
    """A label's tokens with syllables in place of its Chinese characters, in each likely way."""
    choices = [sounds(token) if has_han(token) else (token,) for token in tokens[:_LONGEST_LABEL]]
    return list(islice(product(*choices), _MOST_READINGS))


def syllables(tokens: list[str]) -> list[tuple[str, ...]]:
    """The ways to read typed words as syllables, fewest first: xian is also xi an. Empty if there is none."""
    if len(tokens) > _LONGEST_LABEL:
        return []
    ways = product(*(_cut(without_tones(token)) for token in tokens))
    return [sum(way, ()) for way in islice(ways, _MOST_READINGS)]


def without_tones(token: str) -> str:
    return re.sub("(?<=[a-z])[1-5](?![0-9])", "", token)


def _cut(word: str) -> list[tuple[str, ...]]:
    ways: dict[int, list[tuple[str, ...]]] = {len(word): [()]}
    for start in reversed(range(len(word))):
        found = [
            (word[start:end], *rest)
            for end in range(min(start + 6, len(word)), start, -1)
            if ways[end] and _SYLLABLE.fullmatch(word, start, end)
            for rest in ways[end]
        ]
        ways[start] = sorted(found, key=len)[:_MOST_READINGS]
    # Every cut but the shortest is a rarer reading, and those much longer are never meant.
    return [way for way in ways[0] if len(way) <= len(ways[0][0]) + 1]
