import { basename } from "node:path";
import { findProgram } from "./find_program.ts";
import type { PeerInfo } from "./peer.ts";
import { WorkFolder } from "./process.ts";

/** The BLAS that a program links to, as far as `ldd` shows, and the kernel that OpenBLAS picks in it. */
export function blasOf(program: string): NonNullable<PeerInfo["blas"]> {
  using workFolder = new WorkFolder();
  const ldd = findProgram("ldd"), linked = ldd ? workFolder.run(ldd, [program], 10).output : "";
  const [, path] = /(?:openblas|mkl|blis)\S* => (\/\S+)/.exec(linked) ??
    /blas\S* => (\/\S+)/.exec(linked) ?? [];
  const { errors } = workFolder.run(program, [], 10, { OPENBLAS_VERBOSE: "2" });
  const kernel = /^Core: (\S+)/m.exec(errors)?.[1];
  if (path) return { library: basename(Deno.realPathSync(path)), kernel };
  return {
    library: !kernel ? "unknown" : linked.includes("=>") ? "OpenBLAS, built in" : "OpenBLAS",
    kernel,
  };
}
