// A watched process's end of its standard input. A thread reads that, since the main one may be busy
// for hours: when the input closes, the watcher has died without a chance to clear up.
import { threadOf } from "../../peers/thread_of.ts";
import { endProcess } from "./end_process.ts";

/** The variable that names a watched process's temporary folder. */
export const WATCHED_FOLDER = "LMIBENCH_WATCHED_FOLDER";

/** It runs in the thread, so it must use nothing outside it. */
async function listen(folder: string, end: typeof endProcess): Promise<void> {
  let rest = "";
  try {
    for await (const text of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
      const lines = (rest + text).split("\n");
      rest = lines.pop()!;
      for (const line of lines) globalThis.postMessage(line);
    }
    Deno.removeSync(folder, { recursive: true });
  } finally {
    end(Deno.pid);
  }
}

/** Hands each line of input to `hear`. False if this process is not a watched one. */
export function holdLifeline(hear: (line: string) => void = () => {}): boolean {
  const folder = Deno.env.get(WATCHED_FOLDER);
  if (!folder) return false;
  // A command that it runs may be lmibench again.
  Deno.env.delete(WATCHED_FOLDER);
  threadOf(listen, folder, endProcess).onmessage = ({ data }) => hear(data);
  return true;
}
