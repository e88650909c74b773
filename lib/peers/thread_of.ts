/**
 * A thread that runs a function which uses nothing outside it but its `helpers`, of which the same
 * holds. It has no file to find, however lmibench was installed.
 */
export function threadOf<Given, Helpers extends ((...given: never[]) => unknown)[]>(
  work: (given: Given, ...helpers: Helpers) => unknown,
  given: Given,
  ...helpers: Helpers
): Worker {
  const code = `onmessage = ({ data }) => (${work})(data, ${helpers.join()});`;
  const thread = new Worker(`data:text/javascript,${encodeURIComponent(code)}`, { type: "module" });
  thread.postMessage(given);
  return thread;
}
