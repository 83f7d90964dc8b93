// What the server sends, as `src/state.rs` and `src/input.rs` write it.

export interface State {
  examples: { name: string; about: string }[];
  plant: Plant | null;
  floor_plan: string | null;
  /** The name of the plant that was open before. */
  set_aside: string | null;
}

export interface Plant {
  name: string;
  description: string;
  warnings: { message: string; flags: string[] }[];
  /** "site" or "depot". */
  site_noun: string;
  controls: Record<string, number | null>;
  can_undo: boolean;
  can_redo: boolean;
  /** Why sites cannot be moved or added. */
  why_fixed: string | null;
  has_listed_sites: boolean;
  is_on_the_globe: boolean;
  landmarks: Landmark[];
  sites: Site[];
  result: Result | null;
  /** Whether more time could not improve the result. */
  is_final: boolean;
  pinned: { result: Result; sites: Site[] } | null;
  map: string;
  drawing: number;
}

export interface Landmark {
  name: string;
  x: number;
  y: number;
}

export interface Result {
  status: "optimal" | "feasible" | "infeasible" | "unknown";
  cost: number | null;
  bound: number | null;
  parts: Record<string, number> | null;
  headline: string | null;
  conclusions: string[];
}

export interface Site {
  name: string;
  status: string;
  position: [number, number] | null;
  built: {
    capacity: number;
    load: number;
    cost: number;
    action: string;
    queue: number | null;
    flows: { way: string; amount: number }[];
  } | null;
}

export interface Progress {
  cost: number | null;
  bound: number;
  seconds: number;
}

export interface ForcedOpen {
  cost: number | null;
  is_proved: boolean;
  conclusions: string[];
}

export interface Location {
  file: string;
  sheet: string | null;
  top: number;
  left: number;
  bottom: number;
  right: number;
}

export interface Sheet {
  file: string;
  sheet: string | null;
  /** The positions of the columns that are shown, from 0. */
  columns: number[];
  rows: { number: number; cells: string[] }[];
}

export interface Reading {
  fault: string | null;
  choices: { meaning: string; location: Location | null }[];
  tables: { table: string; location: Location; columns: { field: string; column: number }[] }[];
  sheets: Sheet[];
  notes: string[];
  flags: string;
}

export type Spot = { map: { drawing: number; pixel: [number, number] } } | { plant: [number, number] };

export type Change =
  | { kind: "set"; control: string; value: number | null }
  | { kind: "force"; site: number; status: string }
  | { kind: "move"; site: number; to: Spot }
  | { kind: "add"; at: Spot }
  | { kind: "load"; point: number }
  | { kind: "undo" | "redo" | "reset" };
