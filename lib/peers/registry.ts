import { clarabel } from "./clarabel.ts";
import { csdp } from "./csdp.ts";
import { dsdp } from "./dsdp.ts";
import { highs } from "./highs.ts";
import type { Peer } from "./peer.ts";
import { scs } from "./scs.ts";
import { sdpa } from "./sdpa.ts";

export const PEERS: readonly Peer[] = [csdp, sdpa, dsdp, highs, scs, clarabel];
