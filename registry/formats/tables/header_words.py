"""The headings and tags that people use for each meaning. Case, spaces and a plural s do not count."""

from registry.formats.tables.model import Role
from registry.rdf.namespaces import DCTERMS, OWL, RDF, RDFS, SKOS, TH

HEADINGS: dict[str, str] = {
    Role.IRI: "iri, uri, concept iri, concept uri, concept url, term uri, term iri, resource uri, "
    "@id, curie, "
    "collection iri, collection uri, termhouse iri, 概念iri, 概念uri, 资源标识符",
    DCTERMS.identifier: "id, identifier, concept id, term id, key, uid, uuid, guid, unique id, identifiant, "
    "标识, 标识符, 标识号, 编号, 概念id, 术语id, 词id, 唯一标识, 概念编号, 术语编号, 识别码",
    Role.NUMBER: "#, no, nr, row, row number, serial number, seq, sequence, index, s/n, 序号, 行号, 项次",
    SKOS.notation: "notation, code, class number, class mark, classification number, classification code, "
    "number, tree number, codice, código, 代码, 编码, 代号, 代字, 分类号, 类号, 标记符号, 标记, 类目号",
    SKOS.prefLabel: "pref label, preferred label, preferred term, preferred name, preferred, "
    "pref term, label, "
    "term, name, concept, descriptor, heading, subject heading, main term, title, caption, term name, "
    "concept name, concept label, pt, terme, libellé, descripteur, término, nombre, benennung, "
    "bezeichnung, begriff, deskriptor, "
    "首选词, 优选词, 首选术语, 首选标签, 首选名称, 正式主题词, 正式叙词, 主题词, 叙词, 术语, 名称, 概念, "
    "词条, 词语, "
    "词汇, 标签, 类名, 类目名称, 规范词, 规范名称, 标准名称, 名词, 款目词, 标目, 词, 名, 术语名称, "
    "概念名称, 正名",
    SKOS.altLabel: "alt label, alternative label, alternate label, alternative term, alternate term, "
    "alt term, alt, "
    "alternative name, alternate name, alternative, synonym, alias, aliases, used for, use for, uf, "
    "entry term, "
    "non-preferred term, non-preferred label, non-preferred, non-descriptor, variant, other name, "
    "also known as, aka, see from, "
    "abbreviation, acronym, short name, lead-in term, synonyme, sinónimo, employé pour, "
    "同义词, 非首选词, 非优选词, 入口词, 别名, 别称, 又称, 俗称, 异名, 代, 代项, 替代词, 替代标签, "
    "可选标签, 可选词, "
    "交替词, 非正式主题词, 非正式叙词, 非叙词, 简称, 缩写, 缩略语, 曾称, 近义词, 代用词, 其他名称, "
    "备选词, 非首选术语",
    SKOS.hiddenLabel: "hidden label, hidden term, hidden, misspelling, 隐藏词, 隐藏标签, 隐含词",
    SKOS.definition: "definition, def, description, meaning, explanation, gloss, définition, definición, "
    "beschreibung, 定义, 释义, 描述, 解释, 含义, 说明, 简介",
    SKOS.scopeNote: "scope note, scope, sn, usage note, usage, explanatory note, includes, inclusion, "
    "范围注释, 范围说明, 范围注, 范围, 注释, 含义注释, 注, 适用范围, 使用说明",
    SKOS.note: "note, comment, remark, observation, general note, 备注, 附注, 注解",
    SKOS.example: "example, 示例, 例子, 举例, 实例, 例句",
    SKOS.historyNote: "history note, history, hn, provenance, 历史注释, 沿革, 历史说明",
    SKOS.changeNote: "change note, 变更说明, 变更注释, 修改说明",
    SKOS.editorialNote: "editorial note, editor note, 编辑注释, 编辑说明, 编者注",
    SKOS.broader: "broader, broader term, broader concept, bt, parent, parent term, parent concept, is a, "
    "has broader, has parent, subclass of, superclass, child of, hypernym, pid, terme générique, "
    "oberbegriff, "
    "上位词, 上位, 上位概念, 上位类, 上位术语, 上级, 父级, 父类, 父, 父节点, 父概念, 属, 属项, 广义词, 上层",
    SKOS.narrower: "narrower, narrower term, narrower concept, nt, child, children, hyponym, "
    "has narrower, has child, terme spécifique, unterbegriff, "
    "下位词, 下位, 下位概念, 下位类, 下位术语, 下级, 子级, 子节点, 子概念, 分, 分项, 狭义词",
    SKOS.related: "related, related term, related concept, rt, see also, associated term, terme associé, "
    "related to, is related to, verwandter begriff, "
    "相关词, 相关, 相关概念, 相关术语, 参, 参项, 参见, 关联词",
    SKOS.exactMatch: "exact match, exact matches, same as, 精确匹配, 完全匹配, 等同映射",
    SKOS.closeMatch: "close match, close matches, 近似匹配, 相近匹配",
    SKOS.broadMatch: "broad match, broad matches, broader match, broader matches, 上位匹配",
    SKOS.narrowMatch: "narrow match, narrow matches, narrower match, narrower matches, 下位匹配",
    SKOS.relatedMatch: "related match, related matches, 相关匹配",
    SKOS.member: "member, 成员",
    SKOS.inScheme: "in scheme",
    SKOS.topConceptOf: "top concept of",
    RDF.type: "type, 类型",
    RDFS.isDefinedBy: "home vocabulary iri, home vocab iri, home vocab uri, defining vocabulary iri, "
    "is defined by",
    DCTERMS.source: "source, reference, bibliography, citation, source vocab, source vocab uri, "
    "source vocab iri, "
    "source vocab iri or url, definition source, source of definition, 来源, 出处, 参考文献, 定义来源, "
    "资料来源",
    DCTERMS.created: "created, created date, date created, creation date, 创建日期, 创建时间",
    DCTERMS.modified: "modified, modified date, date modified, last modified, updated, 修改日期, "
    "更新日期, 更新时间",
    DCTERMS.isReplacedBy: "replaced by, is replaced by, superseded by, successor, 被替代为",
    OWL.deprecated: "deprecated, obsolete, obsoletion reason, 已废弃, 废弃, 停用",
    TH.position: "sort order, display order, sort, 排序, 排序号, 显示顺序",
    TH.phonetic: "pinyin, pronunciation, 拼音, 汉语拼音, 注音",
    Role.USE: "use, see, use instead, 用, 用项",
    Role.CATEGORY: "category, group, 分类, 类别, 所属分类, 所属类别, 类目, 范畴",
    Role.COLLECTION: "member of, member of collection, collection, 所属集合",
    Role.PATH: "path, full path, hierarchy, breadcrumb, category path, 路径, 全路径, 层级路径, 分类路径",
    Role.DEPTH: "level, depth, hierarchy level, hierarchical level, tier, 层级, 级别, 层次, 等级, 级次",
    Role.LANGUAGE: "language, lang, language code, pref label language code, preferred label language code, "
    "label language, term language, locale, 语言代码, 语言, 语种",
    Role.NOTE_LANGUAGE: "def language code, definition language code, definition language",
    Role.QUALIFIER: "qualifier, 限定词, 限义词",
    Role.RELATION: "relation, relationship, relation type, relationship type, predicate, 关系, 关系类型, "
    "词间关系",
}

LIKELY_WORDS: tuple[tuple[str, str], ...] = (
    (SKOS.broader, r"^(parent|broader)\b|^(code|id) parent$|^(上位|上级|父)"),
    (SKOS.narrower, r"^(narrower|children)\b|^child (id|code|iri|uri)s?$|^(下位|下级)"),
    (SKOS.related, r"^related (term|concept|id|code|iri|uri|label)|^相关(词|概念|术语)"),
    (SKOS.member, r"^members? (id|iri|uri)"),
    (
        SKOS.altLabel,
        r"\b(synonyms?|aliases|alias|abbreviations?)\b|^(alt|alternat\w+|non preferred|former|old|"
        r"other) (\w+ )?(label|term|name|title)|同义词|(?<![类级性识区])别名|简称|缩写|曾用名",
    ),
    (SKOS.definition, r"\b(definition|description)s?$|(定义|释义|描述|说明)$"),
    (SKOS.note, r"\b(note|comment|remark)s?$|(备注|注释)$"),
    (Role.IRI, r"\b(iri|uri)$"),
    (SKOS.notation, r"(code|notation)s?$|^code\b|(代码|编码|代号|类号)$"),
    (DCTERMS.identifier, r"\b(id|identifier)$|(编号|[^a-z]id)$"),
    (SKOS.prefLabel, r"\b(label|term|name|title|heading|descriptor)s?$|(名称|名|术语|主题词|叙词|标题)$"),
)
"""For headings that are not known whole. The first that fits wins."""

RANKS = (
    "domain, realm, kingdom, phylum, class, order, family, genus, species",
    "sector, subsector, section, subsection, division, subdivision, group, subgroup, class, subclass",
    "major group, sub-major group, minor group, unit group",
    "segment, family, class, commodity",
    "domain, main category, top category, category, subcategory, sub-subcategory, sub-sub-subcategory",
    "domain, subdomain, field, subfield, theme, subtheme, topic, subtopic",
    "main heading, heading, subheading, sub-subheading",
    "main, sub, subterm, sub-sub, sub-subterm",
    "门类, 大类, 中类, 小类, 细类, 子类, 细目",
    "分类, 类别, 子分类, 子类别, 子类",
    "界, 门, 纲, 目, 科, 属, 种",
    "省, 省份, 市, 城市, 区县, 县, 区, 乡镇",
)
"""Names of levels, from the top down. Two or more of one series make levels in columns."""

TAGS: dict[str, str] = {
    SKOS.broader: "BT BTG BTP BTI TG OB S 属",
    SKOS.narrower: "NT NTG NTP NTI TS TE UB F 分",
    SKOS.related: "RT TA TR VB SA C 参",
    SKOS.altLabel: "UF EP UP BF SYN D 代",
    Role.USE: "USE SEE EM BS Y 用",
    SKOS.scopeNote: "SN NA NE J 注",
    SKOS.definition: "DEF DF",
    SKOS.historyNote: "HN",
    SKOS.note: "NOTE",
    SKOS.notation: "CC CN",
    DCTERMS.identifier: "ID TNR",
    DCTERMS.source: "SO SRC",
    SKOS.prefLabel: "DE PT",
    Role.IGNORE: "TT MT Z 族",
}

LANGUAGE_NAMES = {
    "en": "english, eng, 英文, 英语, 英",
    "zh": "chinese, chi, zho, chn, cn, 中文, 汉语, 汉文",
    "zh-Hans": "simplified chinese, chinese simplified, 简体中文, 简体",
    "zh-Hant": "traditional chinese, chinese traditional, 繁体中文, 繁体",
    "fr": "french, français, fre, fra, 法文, 法语",
    "de": "german, deutsch, ger, deu, 德文, 德语",
    "es": "spanish, español, spa, 西班牙文, 西班牙语",
    "it": "italian, italiano, ita, 意大利语",
    "pt": "portuguese, português, 葡萄牙语",
    "nl": "dutch, nederlands",
    "ru": "russian, rus, 俄文, 俄语",
    "ja": "japanese, jpn, jp, 日文, 日语, 日本語",
    "ko": "korean, kor, 韩文, 韩语",
    "ar": "arabic, 阿拉伯文, 阿拉伯语",
    "la": "latin, 拉丁文, 拉丁语, 拉丁",
    "sv": "swedish, svenska",
    "fi": "finnish, suomi",
    "da": "danish",
    "pl": "polish",
    "cs": "czech",
    "el": "greek",
    "tr": "turkish",
    "cy": "welsh",
    "he": "hebrew",
    "hi": "hindi",
    "hu": "hungarian",
    "uk": "ukrainian",
    "vi": "vietnamese",
    "th": "thai",
    "bo": "tibetan, 藏文",
    "nb": "norwegian",
}
