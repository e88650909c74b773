import { WatchedProcess } from "../bench/workers/watched_process.ts";

const EXIT_CODES = Deno.build.os === "windows"
  ? { SIGINT: 130, SIGBREAK: 149 }
  : { SIGINT: 130, SIGTERM: 143 };

/** While it is in scope, Ctrl-C and SIGTERM end every process that was started, and then `tell` and exit. */
export function onInterruption(tell: () => void): Disposable {
  const listeners = Object.entries(EXIT_CODES).map(([signal, code]) =>
    [signal as Deno.Signal, (): void => {
      WatchedProcess.endAll();
      tell();
      Deno.exit(code);
    }] as const
  );
  for (const [signal, listener] of listeners) Deno.addSignalListener(signal, listener);
  return {
    [Symbol.dispose]: () =>
      listeners.forEach(([signal, listener]) => Deno.removeSignalListener(signal, listener)),
  };
}
