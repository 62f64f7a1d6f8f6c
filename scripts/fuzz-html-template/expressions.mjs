const OPERATORS = '+ - * / % == != < > <= >= eq ne lt gt le ge && and || or'.split(' ');
const NUMBERS = ['0', '1', '2', '3', '-7', '10', '1.50', '.5', '0.0', '007', '-2.5', '4294967296'];
const STRINGS = ["''", "'0'", "'abc'", "'3 pears'", "'Éß'", "'0x1f'", "'0b11'", "'1e2'", "'a\\'b'"];
const FORMATS = '%d %5.2f %s|%s %-6s| %03d %x %e %g %+d %.0f %b %2$s %% %o %.3s %u'.split(' ');
const UNARY = 'lc uc lcfirst ucfirst length defined abs int hex oct sqrt log'.split(' ');

function operand(random, names, depth) {
  const inner = () => operand(random, names, depth - 1);
  // In Perl an offset past 64 bits wraps around.
  const size = () => random.pick([...NUMBERS, ...STRINGS, '-1', 'unset', `(${inner()} % 5)`]);
  const leaves = [
    () => random.pick(names),
    () => random.pick(names),
    () => random.pick(NUMBERS),
    () => random.pick(STRINGS),
  ];
  const nested = [
    () => `(${chain(random, names, depth - 1)})`,
    () =>
      `${random.pick(UNARY)}(${random.chance(0.3) ? chain(random, names, depth - 1) : inner()})`,
    () => `substr(${[inner(), size(), ...random.some(1, size)].join(', ')})`,
    () => `sprintf('${random.pick(FORMATS)}', ${inner()}, ${inner()})`,
    () => `sprintf('%*d', ${random.pick(['4', '-4'])}, ${inner()})`,
  ];
  return random.pick(depth > 0 && random.chance(0.5) ? nested : leaves)();
}

function chain(random, names, depth) {
  const link = () => ` ${random.pick(OPERATORS)} ${operand(random, names, depth)}`;
  return operand(random, names, depth) + link() + random.some(1, link).join('');
}

/** An EXPR. It is never a lone name, which Perl forgets to declare. */
export function expression(random, names) {
  const text = random.chance(0.5) ? chain(random, names, 1) : operand(random, names, 2);
  return names.includes(text) ? `defined(${text})` : text;
}
