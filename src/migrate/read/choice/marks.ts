/** How much a kind of tag says about the language of its file. */
export const Strength = {
  /** Only that its own engine would act on it. */
  opener: 0,
  /** It may as well be prose, or meant for the browser. */
  weak: 1,
  /** It is a template's, though perhaps that of one which runs in the browser. */
  clear: 2,
  /** Only a template on a server has it. */
  sure: 3,
} as const;

/** A kind of tag, and the languages that have it. */
export interface Mark {
  readonly tag: RegExp;
  readonly strength: number;
  readonly languages: readonly string[];
  /** Whether it counts in scripts, styles and comments too, since nothing else there looks so. */
  readonly isAnywhere: boolean;
}

/** Their tags do not tell these apart, so the first stands for all. */
export const TMPL_TYPES = ['native', 'html-template', 'html-template-expr', 'html-template-dot'];
/** Known only so that they are not taken for one of ours. */
export const UNREAD_LANGUAGES = ['PHP', 'ERB', 'JSP', 'Mason', 'Smarty', 'Go templates'];

const MUSTACHES = ['handlebars', 'mustache'];
const JINJAS = ['nunjucks', 'liquid'];
const CURLY = [...MUSTACHES, ...JINJAS, 'Go templates'];
const EMBEDDED = ['ejs', 'eta', 'ERB', 'JSP', 'Mason'];

function marks(strength: number, rows: [string | string[], RegExp, 'anywhere'?][]): Mark[] {
  return rows.map(([languages, tag, where]) => ({
    tag,
    strength,
    languages: [languages].flat(),
    isAnywhere: where !== undefined,
  }));
}

// No pattern reads past the next tag of its kind, or far at all, so that a search stays linear.
export const MARKS: readonly Mark[] = [
  ...marks(Strength.sure, [
    [TMPL_TYPES, /<(?:!--\s{0,20})?\/?tmpl_[a-z]+/i, 'anywhere'],
    [
      'template-toolkit',
      /\[%[-+=~]?(?:\s+[\w#'"$(]|#\w*\s|[A-Za-z_][\w.]+[\s(|]|\w[\w.]*(?=\s*-?%\]))[^\n%]{0,30}(?:%\])?/,
      'anywhere',
    ],
    ['petal', /\s(?:petal|tal|metal):[a-z-]+\s*=|\sxmlns:(?:petal|tal|metal)\b/],
    ['petal', /<\?(?:petal:)?(?:var|if|for|include)\s+(?:name|file)=/, 'anywhere'],
    ['site-template', /<t:(?:var|loop|with|set|lcount|lmod)\s/, 'anywhere'],
    [JINJAS, /\{%[-+]?\s*[a-z_]{2,}(?=\s|-?%\})[^\n%]{0,30}(?:%\})?/],
    ['template-fill', /^\$\{(?:#\}|Opt |Calc )/m],
    ['easy-template', /\[\[(?:IF [^[\]\n]+|ENDIF)\]\]/, 'anywhere'],
  ]),
  ...marks(Strength.clear, [
    [MUSTACHES, /\{\{~?\s*(?:[#^/>]\s*[\w"'(*>@.]|!|\{\s*[\w.]+\s*\}\}\})[^{}\n]{0,30}\}{0,3}/],
    ['handlebars', /\{\{~?(?:\s*#\s*(?:[>*]|[\w-]+\s+[^\s}])|!--)|\{\{~|\{\{\s*(?:@\w|\.\.\/)/],
    ['mustache', /\{\{=\S{1,9} \S{1,9}=\}\}/],
    [
      'nunjucks',
      /\{%-?\s*(?:extends|macro|set|import|from|elif|call|filter)\s|\{#-?\s[^#]{0,300}#\}/,
    ],
    [
      'liquid',
      /\{%-?\s*(?:assign|capture|unless|elsif|render|layout|liquid|comment|cycle|tablerow)\s/,
    ],
    [EMBEDDED, /<%[-=~_#]?\s*[\w$(){}@'"!/][^%\n]{0,30}(?:%>)?/],
    [EMBEDDED, /(?:\b(?:var|let|const) |window\.)\w+ ?= ?<%[-=~]/, 'anywhere'],
    ['pug', /^(?:\/\/.*\s+){0,9}(?:doctype \w+|extends [\w./-]+|mixin \w.*|block \w+)\r?(?:\n|$)/],
    [
      'pug',
      /^(?:html|div|ul|p|h[1-6]|[a-z]*[.#][\w.#-]+)(?:\(.*\))?(?:!?= \w| .*#\{|\r?\n[ \t]+\w)/,
    ],
    ['fill-in', /\[\[\s*(?:\$\w[^[\]\n]{0,80}|&\w+\([^[\]\n]{0,80})(?:\]\]|\[\[)/],
    ['template-fill', /\$\{[\w.]+(?:@\w+|%[-+0#]?[\d.]*[sdfxeg])[^{}\n]{0,80}\}/],
    ['petal', /\$\{\w+\/[a-z_][\w/]*\}/i],
    [
      'dtemplate',
      /(?<![\w$])\$(?!(?:Id|Date|Author|Revision|Header|Log)\$)[A-Za-z_](?:[\w.]+|[\w.]*[%*][\w.*%/-]+)\$(?![\w{(])/,
    ],
    [['sqlite-work', 'Smarty'], /(?<![{$])\{\$[a-z_][\w-]*(?::\w+)*\}/i],
    ['sqlite-work', /\{\?[\w-]+\s[^{}]{1,300}\}|\{&[\w:]+\([^{}]{0,300}\)\}/],
    ['placeholder', /%%[a-z_]\w*%%/i],
    ['PHP', /<\?(?:php\b|=)/],
    ['ERB', /<%-?\s*end\s*-?%>/],
    ['JSP', /<%@\s*(?:page|taglib|include)\b/],
    ['Mason', /<\/%(?:perl|args|init|method|def)>/],
    ['Smarty', /(?<!\{)\{(?:\/(?:if|foreach|section|block)\}|include file=|\$[\w.]+\|\w)/],
    ['Go templates', /\{\{-?\s*(?:(?:(?:if|range|with) )?\.[A-Z]\w*|(?:define|template) ")/],
  ]),
  ...marks(Strength.weak, [
    [CURLY, /\{\{-?\s*[\w$@'"(&.][^{}\n]{0,200}\}\}/],
    [CURLY, /(?:\b(?:var|let|const) |window\.)\w+ ?= ?\{\{/, 'anywhere'],
    [JINJAS, /\{\{[^{}|\n]{1,200}\|\s*[a-z]/],
    ['nunjucks', /\{[{%][^{}\n]{0,200}?(?:\|\s*(?:safe\b|\w+\()|\bloop\.(?:index|first|last))/],
    ['liquid', /\{[{%][^{}\n]{0,200}?(?:\|\s*\w+:\s|\bforloop\.)/],
    ['mustache', /\{\{&\s*\w/],
    ['ejs', /<%[-#]\s*(?!it\.|if\b|for\b)\w|<%[^%]{0,200}?\blocals\./],
    ['eta', /<%~|<%[^%]{0,200}?(?<![\w.])it\.\w/],
    [['petal', 'template-fill'], /\$\{[a-z_][\w.]*\}/i],
    ['easy-template', /\[\[[a-z_][\w ]{0,80}\]\]/i],
    ['dtemplate', /(?<![\w$])\$[a-z]\$(?!\w)/i],
  ]),
  ...marks(Strength.opener, [
    ['template-toolkit', /\[%/],
    ['site-template', /<\/?t:\w/],
    [CURLY, /\{\{/],
    [JINJAS, /\{%/],
    ['nunjucks', /\{#/],
    [EMBEDDED, /<%/],
    ['pug', /^\s*[a-z.#|+=/-]/],
    ['petal', /\$\{|\$[a-z_]\w|<xi:include|\s(?:petal|tal|metal):/i],
    ['template-fill', /\$\{/],
    [['fill-in', 'easy-template'], /\[\[/],
    ['dtemplate', /\$[\w.]+[$%*]/],
    ['sqlite-work', /\{[$?&]\w/],
    ['placeholder', /%%[^%\s]/],
  ]),
];
