const romans = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});

/** In small letters. Empty below 1. */
export function romanOf(number: number): string {
  const [digits, value] = romans.find(([, each]) => each <= number) ?? [];
  return value ? digits + romanOf(number - value) : '';
}
