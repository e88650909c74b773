// The system's OpenBLAS, through Deno's foreign function interface. No other file of the library
// touches the runtime, and this one asks for no permission that it has not been given.

/** Which OpenBLAS did a solve's large products. */
export interface Blas {
  /** Its name and version. */
  readonly library: string;
  /** The processor whose code it chose. */
  readonly kernel: string;
  /** The threads that it ran on. */
  readonly threads: number;
}

type Routine = (...parameters: (number | ArrayBufferView)[]) => void;

/** A letter for each parameter: an integer, a double, an array, or the hidden length of a Fortran string. */
const SIGNATURES = {
  cblas_dgemm: "iiiiiidaiaidai",
  cblas_dsyrk: "iiiiidaidai",
  cblas_dsyr2k: "iiiiidaiaidai",
  cblas_dtrsm: "iiiiiiidaiai",
  dlatrd_: "aaaaaaaaah",
  dstedc_: "aaaaaaaaaaah",
  dormtr_: "aaaaaaaaaaaaahhh",
};
const TYPES = { i: "i32", d: "f64", a: "buffer", h: "usize" } as const;

export type Routines = Readonly<Record<keyof typeof SIGNATURES, Routine>>;

/** The constants of CBLAS. */
export const ROW_MAJOR = 101, AS_IT_IS = 111, TRANSPOSED = 112;
export const LOWER = 122, NOT_UNIT = 131, RIGHT = 142;

/** A native call cannot be interrupted, so none is given more operations than this. */
export const MOST_IN_A_CALL = 4e9;

export interface OpenBlas {
  readonly routines: Routines;
  /** Holds it to so many threads, or else lets it have those that it began with. */
  use(threads?: number): Blas;
}

const VARIABLE = "LMIBENCH_OPENBLAS";

const USUAL_NAMES: Partial<Record<string, string[]>> = {
  darwin: [
    "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
    "/usr/local/opt/openblas/lib/libopenblas.dylib",
    "libopenblas.dylib",
  ],
  windows: ["libopenblas.dll", "openblas.dll"],
};

function isAllowed(permission: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(permission).state === "granted";
}

function open(name: string): OpenBlas {
  const declared = Object.entries(SIGNATURES).map(([routine, letters]) => [routine, {
    parameters: Array.from(letters, (letter) => TYPES[letter as keyof typeof TYPES]),
    result: "void",
  }]);
  const { symbols } = Deno.dlopen(name, {
    ...Object.fromEntries(declared) as Record<never, never>,
    openblas_get_config: { parameters: [], result: "pointer" },
    openblas_get_corename: { parameters: [], result: "pointer" },
    openblas_get_num_threads: { parameters: [], result: "i32" },
    openblas_set_num_threads: { parameters: ["i32"], result: "void" },
  });
  const [config, kernel] = [symbols.openblas_get_config(), symbols.openblas_get_corename()]
    .map((text) => Deno.UnsafePointerView.getCString(text!));
  if (config.includes("USE64BITINT")) throw new Error("this build has 64-bit integers, not 32-bit");
  const library = config.split(" ", 2).join(" "), usual = symbols.openblas_get_num_threads();
  return {
    routines: symbols as unknown as Routines,
    use(threads = usual) {
      symbols.openblas_set_num_threads(threads);
      return { library, kernel, threads };
    },
  };
}

function search(): OpenBlas | string {
  const named = isAllowed({ name: "env", variable: VARIABLE }) && Deno.env.get(VARIABLE);
  const names = named ? [named] : USUAL_NAMES[Deno.build.os] ?? ["libopenblas.so.0"];
  let cause = "";
  for (const name of names) {
    try {
      return open(name);
    } catch (error) {
      cause = (error as Error).message.replace(/^(Could not open library: )+/, "").trim();
    }
  }
  return named
    ? `${VARIABLE} names no OpenBLAS that can be used (${cause})`
    : `OpenBLAS was not found (${cause}); install it, on Debian as libopenblas0-pthread, or give its path in ${VARIABLE}`;
}

let found: OpenBlas | string | undefined;

/** The library, which is loaded once, or else why there is none. */
export function findOpenBlas(): OpenBlas | string {
  if (typeof Deno === "undefined" || !Deno.dlopen) return "only Deno can load OpenBLAS";
  if (!isAllowed({ name: "ffi" })) {
    return "Deno may load OpenBLAS only with --allow-ffi, for all libraries";
  }
  return found ??= search();
}
