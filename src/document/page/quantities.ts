// The types of input whose values lie on a scale: numbers, dates and times.
// https://html.spec.whatwg.org/multipage/common-microsyntaxes.html#dates-and-times

import type { MarkupElement } from "../elements/element.js";
import { keywordOf } from "../model/html.js";

interface Scale {
  /** Gives `NaN` for text that is not valid. */
  readonly read: (text: string) => number;
  /** What one unit of the `step` attribute is worth. */
  readonly unit: number;
  readonly defaultStep: number;
}

/** What `min`, `max` and `step` allow. A limit that is not set is `NaN`. */
export interface Limits {
  readonly min: number;
  readonly max: number;
  readonly step: number;
  /** Where the steps are counted from. */
  readonly base: number;
}

const DAY = 86_400_000;

function readNumber(text: string): number {
  const number = /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(number) ? number : NaN;
}

/** In days since 1970. */
function readDate(text: string): number {
  const [, year, month, day] = (/^(\d{4,})-(\d\d)-(\d\d)$/.exec(text) ?? []).map(Number);
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return year > 0 && date.getUTCMonth() === month - 1 ? date.getTime() / DAY : NaN;
}

function readMonth(text: string): number {
  const date = new Date(readDate(`${text}-01`) * DAY);
  return (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
}

/** 1970 began on a Thursday, and a week belongs to the year that has its Thursday. */
function readWeek(text: string): number {
  const [, year, week] = /^(\d{4,})-W(\d\d)$/.exec(text) ?? [];
  const weeks = Math.ceil(readDate(`${year}-01-01`) / 7) + Number(week) - 1;
  return new Date(weeks * 7 * DAY).getUTCFullYear() === Number(year) ? weeks : NaN;
}

/** In milliseconds. */
function readTime(text: string): number {
  const [, hours, minutes, seconds = 0] =
    /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d{1,3})?))?$/.exec(text) ?? [];
  return (Number(hours) * 60 + Number(minutes)) * 60_000 + Math.round(Number(seconds) * 1000);
}

function readDateAndTime(text: string): number {
  const [date, time = "", more] = text.split(/[T ]/);
  return more === undefined ? new Date(readDate(date) * DAY + readTime(time)).getTime() : NaN;
}

const SCALES: Readonly<Record<string, Scale>> = {
  number: { read: readNumber, unit: 1, defaultStep: 1 },
  range: { read: readNumber, unit: 1, defaultStep: 1 },
  date: { read: readDate, unit: 1, defaultStep: 1 },
  month: { read: readMonth, unit: 1, defaultStep: 1 },
  week: { read: readWeek, unit: 1, defaultStep: 1 },
  time: { read: readTime, unit: 1000, defaultStep: 60 },
  "datetime-local": { read: readDateAndTime, unit: 1000, defaultStep: 60 },
};

export function hasScale(type: string): boolean {
  return Object.hasOwn(SCALES, type);
}

/** Where the text lies on the scale of that type, or `NaN`. */
export function quantityOf(text: string | null, type: string): number {
  return SCALES[type].read(text ?? "");
}

export function limitsOf(input: MarkupElement, type: string): Limits {
  const { read, unit, defaultStep } = SCALES[type];
  const [min, max, value] = ["min", "max", "value"].map((name) => read(input.getAttribute(name) ?? ""));
  const stepText = keywordOf(input, "step");
  const written = readNumber(stepText);
  const exact = (written > 0 ? written : defaultStep) * unit;
  const step = stepText === "any" ? NaN : read === readNumber ? exact : Math.max(1, Math.round(exact));
  const base = or(min, or(value, 0));
  if (type !== "range") return { min, max, step, base };
  return { min: or(min, 0), max: Math.max(or(min, 0), or(max, 100)), step, base };
}

/** How many steps lie between the base and the quantity. */
export function stepsTo(quantity: number, { base, step }: Limits): number {
  return tidy((quantity - base) / step, (Math.abs(quantity) + Math.abs(base)) / step);
}

/** A slider always has a value: the allowed one that is nearest to what is written, or to the middle. */
export function sliderValue(input: MarkupElement): number {
  const limits = limitsOf(input, "range");
  const { min, max, step, base } = limits;
  const wanted = or(quantityOf(input.getAttribute("value"), "range"), min / 2 + max / 2);
  const value = Math.min(max, Math.max(min, wanted));
  const [fewest, most] = [Math.ceil(stepsTo(min, limits)), Math.floor(stepsTo(max, limits))];
  if (!(fewest <= most)) return tidy(value, value);
  const distance = step * Math.min(most, Math.max(fewest, Math.round(stepsTo(value, limits))));
  return tidy(base + distance, Math.abs(base) + Math.abs(distance));
}

/** Drops the error of binary arithmetic on numbers of that size, since a browser counts in decimals. */
function tidy(value: number, size: number): number {
  const decimals = 14 - Math.floor(Math.log10(Math.abs(size)));
  return decimals >= 0 && decimals <= 100 ? Number(value.toFixed(decimals)) : value;
}

function or(value: number, fallback: number): number {
  return Number.isNaN(value) ? fallback : value;
}
