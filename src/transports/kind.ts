// What the rest of scd may ask of a kind of transport. Nothing outside a kind's folder knows more of it.

import type { Registers } from '../chip/chip.js';
import type { Part } from '../chip/parts.js';
import type { Cascade, Line } from '../chip/signals.js';
import type { Checklist } from './checklist.js';
import type { Transport } from './transport.js';

/** A pin by its number, or as its board labels it: 5, "GPIO5", "D9", "A0". */
export type PinName = number | string;

/** Wiring options, checked and with their defaults. */
export interface Setup<H extends Host = Host> extends Cascade {
  readonly part: Part;
  readonly kind: TransportKind;
  readonly host: H;
  readonly clockRate: number;
  /** Empty where the host does not know its pins. */
  readonly load: readonly number[];
  readonly rst: number | undefined;
  readonly data: number | undefined;
  readonly clock: number | undefined;
  readonly decoder: readonly number[];
  /** An input, wired to CLK I/O. */
  readonly sense: number | undefined;
}

/** The board at our end of the wires, as a kind's own settings describe it. */
export interface Host {
  /** Refuses a pin that this board cannot give. Without it, any board's name for a pin will do. */
  pinNumber?(name: PinName): number;
  pinLabel(pin: number): string;
  /** DATA and SDCLK where the hardware fixes them, and the default LOAD. */
  readonly pins?: Partial<Record<Line, number | undefined>>;
  /** The kind's own settings with their defaults, for `status`. */
  readonly settings?: Readonly<Record<string, string | undefined>>;
}

/** A setting that is a flag, a variable and a key of the config files. */
export interface KindSetting {
  /** What stands for the value in help. */
  readonly value: string;
  readonly help: string;
  /** Gives the value to keep, or throws an input error. */
  parse(text: string): string;
}

/** One kind of transport. It loads at every start, so whatever is heavy stands behind `driver` and `doctor`. */
export interface TransportKind<H extends Host = Host, Setting extends string = string> {
  readonly name: string;
  /** Kinds of one family number their pins alike, so pins that were saved with one serve the others. */
  readonly family: string;
  /** It moves no pin. */
  readonly emulated?: boolean;
  /** It has no pins that scd knows, so `displays` alone says how many there are. */
  readonly pinless?: boolean;
  /** What to call a device that can be unplugged, such as "bridge". A long run waits for it to come back. */
  readonly deviceLabel?: string;
  readonly settings?: Readonly<Record<Setting, KindSetting>>;
  /** The setting that names its device. If no other kind has it too, giving it chooses this kind. */
  readonly device?: Setting;
  /** Its DATA and SDCLK go on any pins, and naming both chooses it. */
  readonly bitBanged?: boolean;

  /** A number for each name that some host of this kind knows, for where the host is not known. */
  parsePin?(name: string): number | undefined;
  hostOf(settings: Readonly<Partial<Record<Setting, string | undefined>>>): H;
  /** Refuses a wiring that it cannot drive. */
  check?(setup: Setup<H>): void;
  /** Whether it can hold a line by itself. Without this, it can hold every one. */
  canHold?(setup: Setup<H>, line: Line, display: number): boolean;
  /** What a display is remembered under, where its LOAD pin's number does not serve. */
  memoryKey?(setup: Setup<H>, display: number): string | undefined;
  /** A device of this kind that is on this machine, if that is cheap to find out. */
  nearby?(): string | undefined;
  wiring?(setup: Setup<H>): HostWiring;
  driver(): Promise<KindDriver<H>>;
  doctor?(): Promise<KindDoctor<H>>;
}

/** Where some hardware is. */
export interface Location {
  /** The same name for every program that shares these DATA and SDCLK wires. It goes into file names. */
  readonly bus: string;
  /** The file whose permissions say who may drive them. */
  readonly device: string | undefined;
  /** The system lets one program at a time open it, whatever scd's lock says. */
  readonly exclusive?: boolean;
  /** What `open` needs to find it again, such as a port with "auto" resolved. */
  readonly address?: string;
}

export interface Opening {
  /** Undefined for hardware that cannot be located. */
  readonly location: Location | undefined;
  /** What the displays were last sent. */
  readonly known: readonly Registers[];
  readonly onNote: (note: string) => void;
  /** Seconds to wait for a device that another program holds. */
  readonly wait: number;
  readonly signal: AbortSignal | undefined;
}

/** A device that is plugged in, for `scd ports`. */
export interface Adapter {
  readonly transport: string;
  /** What names it among others of its kind. */
  readonly address: string;
  readonly usbId: string;
  readonly description: string;
}

export interface KindDriver<H extends Host = Host> {
  /**
   * Finds the hardware and checks that this user may open it, without opening it. `opening`: that comes next.
   * Without a location there is no lock and no memory.
   */
  locate?(setup: Setup<H>, options: { opening: boolean; profile?: string | undefined }): Promise<Location>;
  open(setup: Setup<H>, opening: Opening): Promise<Transport>;
  /** Opens none of them. */
  adapters?(): Promise<Adapter[]>;
}

export interface Examination {
  /** Another scd has the display, so the device must be left alone. */
  readonly held: boolean;
  /** Runs a check that opens the device, under scd's lock. */
  locked<T>(action: () => Promise<T>): Promise<T>;
}

/** A kind's part of `scd doctor`. It changes nothing, on the display or on the host. */
export interface KindDoctor<H extends Host = Host> {
  examine(list: Checklist, setup: Setup<H>, examination: Examination): Promise<void>;
  /** With no hardware named: warns of whatever would keep this kind from working here. */
  survey?(list: Checklist): Promise<void>;
}

/** One end of a wire on the host. */
export interface Terminal {
  /** For the table, such as "Pi pin 19 (GPIO 10)". */
  readonly text: string;
  /** For the diagram: the first contact of the headers that has this label. */
  readonly contact?: string | undefined;
}

/** A connector, seen from above. */
export interface Header {
  readonly title: string;
  /** Each contact's label, in the order of their numbers. */
  readonly contacts: readonly string[];
  /** With 2, contacts 1 and 2 stand side by side. */
  readonly columns: 1 | 2;
  /** People count its contacts, since the board does not label them. */
  readonly numbered?: boolean;
}

/** The host's side of `scd wiring`, and of the self-test's advice. */
export interface HostWiring {
  /** Such as "Raspberry Pi, spi". */
  readonly title: string;
  /** What a sentence calls it, such as "Pi". */
  readonly noun: string;
  /** Its high level. Under 3.5, the signals go through a level shifter. */
  readonly volts: 3.3 | 5;
  /** Its inputs survive 5 V. */
  readonly takes5V: boolean;
  /** `pin` is undefined where the host does not know its pins. */
  terminal(pin: number | undefined, line: Line | undefined): Terminal;
  readonly supply: Terminal;
  readonly ground: Terminal;
  /** Its logic voltage, for the pull-ups. */
  readonly logic: Terminal;
  /** Empty if their layout is not known. */
  readonly headers: readonly Header[];
  /** When the pull-ups matter, after "so that the display holds". */
  readonly floats: string;
  /** Opens the notes: whether this host needs a level shifter. */
  readonly levels: string;
  readonly notes: readonly string[];
}
