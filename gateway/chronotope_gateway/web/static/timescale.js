// The timeline's axis: linear back to 10,000 BCE, and logarithmic before. charts/lanes.py has the same `position`.

import { ticks } from "./vendor/d3.js";

const KNEE = -10_000;
const PRESENT = 2_000;
const UNIT = PRESENT - KNEE;

export const OLDEST = -4_600_000_000;
export const LATEST = new Date().getFullYear() + 100;

export const position = (year) => (year >= KNEE ? (year - KNEE) / UNIT : -Math.log((PRESENT - year) / UNIT));
export const yearAt = (place) => (place >= 0 ? KNEE + place * UNIT : PRESENT - UNIT * Math.exp(-place));

/** About `count` round years between two positions. */
export function roundYears(left, right, count) {
  const [first, last] = [yearAt(left), yearAt(right)];
  const stretch = Math.exp(Math.min(right, 0) - Math.min(left, 0));
  if (stretch < 3) return ticks(first, last, count).filter(Number.isInteger);
  const slot = (right - left) / count;
  const slots = Array.from({ length: count }, (_, at) => [yearAt(left + at * slot), yearAt(left + (at + 1) * slot)]);
  return slots.map(([low, high]) => roundest(low, high));
}

function roundest(low, high) {
  for (let step = 1e10; step >= 1; step /= 10) {
    const year = Math.floor(high / step) * step;
    if (year >= low) return year;
  }
  return Math.round(low);
}

/** On a coarse axis -500 is "500 BCE", which is too near 501 BCE to tell apart. */
export function yearText(year, coarse) {
  if (year <= -1e6) return `${(-year / 1e6).toLocaleString("en")} Ma`;
  if (year > 0) return String(year);
  if (coarse && year === 0) return "1 CE";
  const before = coarse ? -year : 1 - year;
  return `${before < 10_000 ? before : before.toLocaleString("en")} BCE`;
}
