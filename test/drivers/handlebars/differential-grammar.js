import fc from 'fast-check';

const oneOf = (text) => fc.constantFrom(...text.trim().split(/\s+/));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));
const maybe = (part) => fc.oneof({ arbitrary: fc.constant(''), weight: 2 }, part);
const some = (part, maxLength) => fc.array(part, { maxLength }).map((texts) => texts.join(''));

const name = oneOf(`title name rows words map user zero no nothing empty blank missing lambda
  listed sparse set html x y which slot embed useLayout length item key valueOf`);
const path = fc.oneof(
  { arbitrary: name, weight: 5 },
  joined(oneOf('this. ./ ../ ../../ @root. user. map. item. rows.[0].'), name),
  oneOf(`this . .. @index @key @first @last @../index @site @root.rows [first\u00a0name] words.[1]
    rows.length user.name title.length user.friend.name`),
);
const literal = fc.oneof(
  oneOf(`0 1 -2.5 true false null undefined "" "name" 'x' "<a\\"b>" "leaf"`),
);
const text = fc.constantFrom(
  ...['a', '<b>', ' ', '  ', '\n', '\n', '\r\n', '\n  ', '\t', '"\'`\\ ', '${x}', '\u2028'],
  ...['</script>', ' } ', '\\{{title}} ', '\\\\', '{{! note }}', '{{~!-- {{x}} --~}}'],
);
const open = oneOf('{{ {{ {{ {{~');
const close = oneOf('}} }} }} ~}}');
const line = fc.constantFrom('', '', '\n', '\n  ');

/** Templates that may name these partials. */
export function templates(partials) {
  const partialName = fc.constantFrom(...partials, 'leaf', 'leaf', '"sub/leaf"', 'given', 'local');
  return fc.letrec((tie) => {
    const value = fc.oneof(
      { maxDepth: 2, depthIdentifier: 'value' },
      { arbitrary: path, weight: 6 },
      { arbitrary: literal, weight: 2 },
      joined('(', tie('call'), ')'),
    );
    const argument = joined(' ', value);
    const hash = maybe(
      some(
        joined(
          oneOf('x name includeZero').map((key) => ` ${key}=`),
          value,
        ),
        2,
      ),
    );
    const otherwise = maybe(joined(line, oneOf('{{else}} {{^}} {{~else~}}'), line, tie('body')));
    const chained = maybe(
      joined('{{else ', oneOf('if unless with each'), argument, '}}', tie('body')),
    );
    const params = maybe(fc.constantFrom(' as |item|', ' as |item key|', ' as |name slot|'));
    const block = (mark, head, ...rest) =>
      fc
        .tuple(joined(line, open), head, joined(...rest), joined(line, open), joined(close, line))
        .map(
          ([start, word, inside, end, last]) =>
            `${start}${mark}${word}${inside}${end}/${word}${last}`,
        );
    const content = joined(close, line, tie('body'));
    const partialArguments = joined(maybe(argument), hash);
    return {
      call: fc.oneof(
        joined(oneOf('show show safe lambda'), some(argument, 2), hash),
        joined('lookup', argument, argument),
      ),
      body: some(tie('statement'), 4),
      statement: fc.oneof(
        { maxDepth: 3, depthIdentifier: 'statement' },
        { arbitrary: fc.oneof(text, joined(open, path, close)), weight: 4 },
        joined(open, fc.oneof(path, literal, tie('call')), close),
        joined('{{{', fc.oneof(path, tie('call')), '}}}'),
        joined('{{&', path, '}}'),
        block('#', oneOf('if unless'), argument, hash, content, chained, otherwise),
        block('#', oneOf('each each with'), argument, params, content, chained, otherwise),
        block('#', oneOf('each'), fc.constantFrom(' rows', ' @root.rows'), params, content),
        block('^', oneOf('if unless each'), argument, content),
        block('#', fc.oneof(name, oneOf('user.friend ../rows @root.words')), content, otherwise),
        block('^', name, content, otherwise),
        block('#', oneOf('twice framed'), maybe(argument), hash, params, content, otherwise),
        joined('{{{{twice}}}}', oneOf('{{x}} a'), '{{{{/twice}}}}'),
        joined(line, open, '> ', partialName, partialArguments, close, line),
        joined(line, '{{> (lookup @root "which")', partialArguments, '}}', line),
        block('#> ', fc.oneof(partialName, oneOf('gone frame')), partialArguments, content),
        fc.constant('{{#> @partial-block}}none{{/@partial-block}}'),
        joined(
          '{{#*inline "local"}}',
          some(fc.oneof(text, joined('{{', path, '}}')), 3),
          '{{/inline}}',
        ),
        joined('{{* bracket', maybe(joined(' ', literal)), '}}'),
      ),
    };
  }).body;
}

const FLAGS = `compat preventIndent ignoreStandalone explicitPartialContext noEscape trackIds
  stringParams strict assumeObjects allowCallsToHelperMissing`;

export const options = fc.oneof(
  fc.constant({}),
  fc.array(oneOf(FLAGS), { maxLength: 2 }).map((flags) => {
    return Object.fromEntries(flags.map((flag) => [flag, true]));
  }),
  fc.constantFrom(
    { compat: true },
    { knownHelpersOnly: true, knownHelpers: { show: true, safe: true, twice: true, framed: true } },
  ),
);
