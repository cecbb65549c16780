"""Tells the remarks that people type around a vocabulary from its terms."""

import re

_FOOTNOTE = re.compile(
    r"[#©*†]+ |©|\(c\) ?\d|(sources?|notes?|n\.?b\.?|version|date|author|contact)[:：]|copyright (©|\(c\)|\d)"
    r"|(last )?(compiled|prepared|created|edited|updated|modified|revised|exported|printed|generated)"
    r"( by \S| on \d| from \S|:| \d)|page \d+( of \d+)?$|end of (list|report|file|table)|total:? \d+"
    r"|([备備]?[注註]\d?|[说說]明|(资料|資料|数据)?[来來]源|([填制製]表|[编編][制製]|[审審]核|联系|更新)(人|单位|單位|日期|时间)?)[:：]"
    r"|第 ?\d+ ?[页頁]|共 ?\d+ ?[条條个项页]",
    re.IGNORECASE,
)


def is_footnote(text: str) -> bool:
    return _FOOTNOTE.match(text) is not None


def is_sentence(text: str) -> bool:
    return len(text) > 200 or text.endswith("。") or (text.endswith((".", "!", "?")) and text.count(" ") > 2)
