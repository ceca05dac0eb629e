import { QalyxError } from "../diagnostics/diagnostic";
import { suggest } from "../diagnostics/nearest";
import type { Builder } from "../ir/builder";
import { BY_CYCLE_AND_STEP, type Node } from "../ir/node";
import { findName, fold } from "./names";
import type { Scope } from "./scope";
import type { Comparison } from "./syntax";
import {
  asNumber,
  choose,
  mapOptions,
  numberValue,
  optionsOf,
  type TextValue,
  type Value,
  wrongType,
} from "./values";

const MOST_TEXTS = 10_000;

function checkChoice(builder: Builder, { among }: Pick<TextValue, "among">, other: Value): void {
  if (!among || other.type !== "text" || other.among || findName(other.text, among.choices)) return;
  throw new QalyxError({
    code: "unknown-choice",
    message: `"${other.text}" is not one of the choices of ${among.name}.`,
    remedy: suggest(other.text, among.choices),
    ...builder.site,
  });
}

function compareNumbers(builder: Builder, operator: Comparison, a: Node, b: Node): Node {
  if (operator === "=") return builder.equal(a, b);
  if (operator === "<>") return builder.not(builder.equal(a, b));
  if (operator === "<" || operator === ">")
    return operator === "<" ? builder.less(a, b) : builder.less(b, a);
  return operator === "<=" ? builder.atMost(a, b) : builder.atMost(b, a);
}

/** As in Excel, text ignores case, equals no number and sorts after every number. */
export function compare(builder: Builder, operator: Comparison, left: Value, right: Value): Node {
  const result = mapOptions(builder, left, (a) =>
    mapOptions(builder, right, (b) => {
      if (a.type !== "text" && b.type !== "text") {
        return numberValue(
          compareNumbers(builder, operator, asNumber(builder, a), asNumber(builder, b)),
        );
      }
      const order =
        a.type !== "text"
          ? builder.guard(-1, asNumber(builder, a))
          : b.type !== "text"
            ? builder.guard(1, asNumber(builder, b))
            : builder.node(
                fold(a.text) === fold(b.text) ? 0 : fold(a.text) < fold(b.text) ? -1 : 1,
              );
      return numberValue(compareNumbers(builder, operator, order, builder.node(0)));
    }),
  );
  return asNumber(builder, result);
}

/** A comparison that the user wrote, where one that can never hold is surely a slip. */
export function compareStrictly(
  builder: Builder,
  operator: Comparison,
  left: Value,
  right: Value,
): Node {
  for (const [one, other] of [
    [left, right],
    [right, left],
  ]) {
    const options = optionsOf(one);
    for (const option of options) if ("among" in option) checkChoice(builder, option, other);
    // A drop-down of both numbers and words may be compared with either.
    const onlyWords = (option: Value): boolean =>
      option.type === "text" &&
      !!option.among?.choices.every((choice) => Number.isNaN(parseFloat(choice)));
    if (other.type === "number" && options.every(onlyWords))
      throw wrongType(builder, one, "a number");
  }
  return compare(builder, operator, left, right);
}

/** A number as text is a choice among the values it takes in the base case. */
function asText(scope: Scope, value: Value): Value {
  const { builder } = scope;
  if (value.type === "text") return value;
  const node = asNumber(builder, value);
  const base = node.varies === BY_CYCLE_AND_STEP ? NaN : scope.baseOf(node);
  const numbers = [...new Set(typeof base === "number" ? [base] : base)].filter(Number.isFinite);
  const list = builder.list(numbers.map((number) => builder.node(number)));
  const found = builder.make("scan", [list, node], { callee: "searchExact" });
  const position = builder.require(found, builder.atMost(0, found), {
    explain: () => ({
      code: "uncertain-text",
      message: "A number that is joined to text with & must keep its base-case value.",
      remedy: "Compare or look up the number itself.",
    }),
  });
  const texts = numbers.map((number) => String(Number(number.toPrecision(15))));
  return choose(
    builder,
    position,
    [...texts, ...(texts.length ? [] : [""])].map((text) => ({ type: "text", text })),
  );
}

export function join(scope: Scope, left: Value, right: Value): Value {
  const { builder } = scope;
  const [first, second] = [left, right].map((side) =>
    mapOptions(builder, side, (option) => asText(scope, option)),
  );
  const tooMuch = (): QalyxError =>
    new QalyxError({
      code: "limit",
      message: "This makes too much text.",
      remedy: "Work with numbers instead.",
      ...builder.site,
    });
  if (optionsOf(first).length * optionsOf(second).length > MOST_TEXTS) throw tooMuch();
  return mapOptions(builder, first, (a) =>
    mapOptions(builder, second, (b) => {
      const text = (a as TextValue).text + (b as TextValue).text;
      if (text.length > MOST_TEXTS) throw tooMuch();
      return { type: "text", text };
    }),
  );
}
