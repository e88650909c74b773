import { InputError } from "../problem/input_error.ts";

/** The arguments, without the index and the array that `map`, `forEach` and `reduce` add. */
export function ownArguments<Given extends ArrayLike<unknown>>(given: Given): Given[number][] {
  const all = Array.from(given), [item, index, array] = all.slice(-3);
  const isCallback = all.length >= 3 && Array.isArray(array) && Number.isInteger(index) &&
    typeof item !== "undefined" && array[index as number] === item;
  return isCallback ? all.slice(0, -2) : all;
}

/** JavaScript drops a surplus argument, and the model would then be another than the one meant. */
export function atMostArguments(name: string, most: number, given: ArrayLike<unknown>): void {
  const count = ownArguments(given).findLastIndex((argument) => argument !== undefined) + 1;
  if (count <= most) return;
  throw new InputError(
    `${name} takes ${
      ["no argument", "one argument", "two arguments"][most] ?? `${most} arguments`
    }, not ${count}`,
  );
}
