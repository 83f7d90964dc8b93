// Numbers for people to read.

/**
 * A way to write all of these numbers with the same decimals, and only as many as their size calls for.
 * @param {number[]} values
 * @returns {(value: number) => string}
 */
export function formatFor(values) {
  const largest = Math.max(0, ...values.map(Math.abs));
  const areWhole = values.every(Number.isInteger);
  const decimals = areWhole || largest >= 10_000 ? 0 : Math.min(20, Math.max(2, 2 - Math.floor(Math.log10(largest))));
  return new Intl.NumberFormat("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).format;
}

/** What a site without a capacity has. */
const UNLIMITED = 1e30;

/**
 * @param {number[]} capacities
 * @returns {(value: number) => string}
 */
export function capacityFormatFor(capacities) {
  const format = formatFor(capacities.filter((capacity) => capacity < UNLIMITED));
  return (capacity) => (capacity < UNLIMITED ? format(capacity) : "unlimited");
}

/** @param {number} value */
export function quantity(value) {
  return formatFor([value])(value);
}

/**
 * Such as "1,200 more", or "the same" for what is only rounding.
 * @param {number} now
 * @param {number} before
 */
export function difference(now, before) {
  const change = now - before;
  if (Math.abs(change) <= 1e-9 * Math.abs(before)) return { text: "the same", className: "" };
  const size = formatFor([Math.abs(change) < 1 ? change : now, change])(Math.abs(change));
  return change > 0 ? { text: `${size} more`, className: "dearer" } : { text: `${size} less`, className: "cheaper" };
}

/**
 * "100%" only if it is full.
 * @param {{load: number, capacity: number}} built
 */
export function percentUsed({ load, capacity }) {
  const share = capacity > 0 ? load / capacity : 0;
  return `${share >= 1 - 1e-7 ? 100 : Math.min(99, Math.round(100 * share))}%`;
}
