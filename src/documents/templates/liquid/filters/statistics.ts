// Liquid filters that summarise a list, such as `sum`, `mean` and `max`.
import { Decimal, deviationOf, percentileOf, varianceOf, type Moments } from "../../../../core/values/index.js";
import { sorted } from "../compare.js";
import type { Filter, Filters } from "../library.js";
import { asDate, isAbsent, requireAmounts, requireDate, requireNumber } from "../read-values.js";
import { ExactNumber, listOf } from "../values.js";
import { propertyReader } from "./lists.js";
import { quotient } from "./numbers.js";

function total(numbers: Decimal[]): Decimal {
  return numbers.reduce((sum, number) => sum.plus(number), Decimal.ZERO);
}

function mean(numbers: Decimal[]): Decimal | undefined {
  return numbers.length > 0 ? quotient(total(numbers), Decimal.of(numbers.length)) : undefined;
}

function median(numbers: Decimal[]): Decimal | undefined {
  numbers.sort((a, b) => a.compare(b));
  const middle = percentileOf(50, numbers.length, (index) => numbers[index]!);
  return middle && Decimal.of(middle.toString());
}

function moments(numbers: Decimal[]): Moments {
  return { count: numbers.length, sum: total(numbers), squares: total(numbers.map((number) => number.times(number))) };
}

function variance(numbers: Decimal[]): Decimal | undefined {
  return varianceOf(moments(numbers), "sample");
}

function stdev(numbers: Decimal[]): Decimal | undefined {
  return deviationOf(moments(numbers), "sample");
}

function ofPresent(compute: (values: unknown[]) => unknown): Filter {
  return function (input, property) {
    const values = listOf(input).map(propertyReader(this.context, property));
    return compute(values.filter((value) => !isAbsent(value)));
  };
}

function statistic(compute: (numbers: Decimal[]) => Decimal | undefined): Filter {
  return ofPresent((values) => {
    const result = compute(requireAmounts(values));
    return result && new ExactNumber(result);
  });
}

/** The minimum or maximum of numbers or of dates. */
function extreme(end: 0 | -1): Filter {
  return ofPresent((values) => {
    const areDates = values.length > 0 && asDate(values[0]) !== undefined;
    if (areDates) values.forEach(requireDate);
    return sorted(
      areDates ? values : values.map((value) => new ExactNumber(requireNumber(value))),
      (value) => value,
    ).at(end);
  });
}

export const statisticFilters: Filters = {
  sum: statistic(total),
  mean: statistic(mean),
  median: statistic(median),
  min: extreme(0),
  max: extreme(-1),
  variance: statistic(variance),
  var: statistic(variance),
  stdev: statistic(stdev),
  sd: statistic(stdev),
};
