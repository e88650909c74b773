function sortByKey(order: Int32Array, keys: Int32Array): Int32Array {
  let largest = 0, sorted = true;
  for (let i = 0; i < order.length; i++) {
    const key = keys[order[i]];
    if (key < largest) sorted = false;
    else largest = key;
  }
  if (sorted) return order;
  // A few entries with large keys must not pay for a table of all keys.
  if (largest > 8 * order.length) return order.sort((a, b) => keys[a] - keys[b]);
  const next = new Int32Array(largest + 2), result = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) next[keys[i] + 1]++;
  for (let key = 0; key < largest; key++) next[key + 1] += next[key];
  for (let i = 0; i < order.length; i++) result[next[keys[order[i]]]++] = order[i];
  return result;
}

/** The stable order of entries by the first array of keys, then the second, and so on. No key is negative. */
export function sortedOrder(...keys: Int32Array[]): Int32Array {
  let order: Int32Array = new Int32Array(keys[0].length);
  for (let i = 0; i < order.length; i++) order[i] = i;
  for (let k = keys.length - 1; k >= 0; k--) order = sortByKey(order, keys[k]);
  return order;
}
