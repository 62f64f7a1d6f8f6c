// C's `%f`, `%e` and `%g` for finite numbers that are not negative. They round the exact binary
// value with ties to even, which `toFixed` and `toPrecision` do not.

/** The number as an exact fraction. */
function fractionOf(value: number): [numerator: bigint, denominator: bigint] {
  let scaled = value;
  let denominator = 1n;
  while (!Number.isInteger(scaled)) {
    scaled *= 2;
    denominator *= 2n;
  }
  return [BigInt(scaled), denominator];
}

/** The digits of the number times ten to `power`, rounded to an integer. */
function scaledDigits(value: number, power: number): string {
  let [numerator, denominator] = fractionOf(value);
  // A double has at most 1074 decimals. Any further ones are zeros.
  const exact = Math.min(power, 1100);
  if (exact >= 0) numerator *= 10n ** BigInt(exact);
  else denominator *= 10n ** BigInt(-exact);
  const whole = numerator / denominator;
  const twiceTheRest = (numerator % denominator) * 2n;
  const roundsUp = twiceTheRest > denominator || (twiceTheRest === denominator && whole % 2n > 0n);
  return `${roundsUp ? whole + 1n : whole}${'0'.repeat(power - exact)}`;
}

export function formatFixed(value: number, decimals: number): string {
  const digits = scaledDigits(value, decimals).padStart(decimals + 1, '0');
  return decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

export function formatExponential(value: number, decimals: number): string {
  let exponent = Number(value.toExponential(30).split('e')[1]);
  let digits = scaledDigits(value, decimals - exponent).padStart(decimals + 1, '0');
  if (digits.length > decimals + 1) {
    exponent++;
    digits = digits.slice(0, -1);
  }
  const mantissa = decimals === 0 ? digits : `${digits[0]}.${digits.slice(1)}`;
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function withoutTrailingZeros(digits: string): string {
  if (!digits.includes('.')) return digits;
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, digits[end - 1] === '.' ? end - 1 : end);
}

export function formatGeneral(value: number, precision: number, keepsZeros: boolean): string {
  // Past the digits that a double can have there are only zeros, which would be cut off again.
  const significant = Math.min(precision || 1, keepsZeros ? Infinity : 1100);
  const [mantissa = '', power = ''] = formatExponential(value, significant - 1).split('e');
  const exponent = Number(power);
  const isFixed = exponent >= -4 && exponent < significant;
  const digits = isFixed ? formatFixed(value, significant - 1 - exponent) : mantissa;
  return (keepsZeros ? digits : withoutTrailingZeros(digits)) + (isFixed ? '' : `e${power}`);
}
