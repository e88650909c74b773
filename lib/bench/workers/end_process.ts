/**
 * Kills a process that leads a group, with all that it started. Deno gives a program with a time limit a
 * group of its own, so those are looked up first. A thread runs this too, so it must use nothing outside it.
 */
export function endProcess(pid: number): void {
  const output = (program: string, ...args: string[]): string => {
    try {
      return new TextDecoder().decode(new Deno.Command(program, { args }).outputSync().stdout);
    } catch {
      return "";
    }
  };
  if (Deno.build.os === "windows") return void output("taskkill", "/T", "/F", "/PID", `${pid}`);
  const signal = (target: number, name: Deno.Signal): void => {
    try {
      Deno.kill(target, name);
    } catch { /* It has ended by itself, or is no group. */ }
  };
  if (pid !== Deno.pid) signal(-pid, "SIGSTOP");
  const children = output("/bin/sh", "-c", `cat /proc/${pid}/task/*/children || pgrep -P ${pid}`);
  for (const leader of [...children.match(/\d+/g) ?? [], pid]) signal(-leader, "SIGKILL");
}
