// Writes docs/exports.txt, so that any change to the public API shows in a diff.

import { publicEntryPoints } from "./packages.ts";
import { run } from "./pythons/commands.ts";
import { inRepository } from "./repository.ts";

/** What is needed of the JSON of `deno doc`. */
interface Member {
  readonly name?: string;
  readonly optional?: boolean;
  readonly kind?: string;
  readonly params?: readonly Member[];
  readonly functionDef?: Member;
  readonly left?: Member;
  readonly arg?: Member;
  readonly jsDoc?: { readonly tags?: readonly { readonly kind: string }[] };
}

interface Exported {
  readonly name: string;
  readonly declarations: readonly {
    readonly kind: string;
    readonly declarationKind: string;
    readonly def?:
      & Member
      & Partial<Record<"constructors" | "properties" | "methods", readonly Member[]>>;
  }[];
}

/** Classes of core that are not exported, but whose members are inherited by some that are. */
const BASES = [
  { name: "Sequence", path: "packages/core/objects/internal/sequence.ts", heirs: "List and Tuple" },
  {
    name: "WeakDict",
    path: "packages/core/objects/internal/weak_dict.ts",
    heirs: "WeakKeyDict and WeakValueDict",
  },
];

function parameter({ name, optional, left, arg }: Member): string {
  if (arg) return `...${arg.name}`;
  return left ? `${left.name ?? "options"}?` : `${name ?? "options"}${optional ? "?" : ""}`;
}

function signature(name: string, member: Member = {}): string {
  const params = member.kind === "getter" ? undefined : (member.functionDef ?? member).params;
  const isCallable = params !== undefined && (params.length > 0 || member.kind === "method");
  return `${name}${member.optional ? "?" : ""}${
    isCallable ? `(${params.map(parameter).join(", ")})` : ""
  }`;
}

function lines({ name, declarations: [first] }: Exported): string[] {
  const { constructors = [], properties = [], methods = [] } = first!.def ?? {};
  const members = [...constructors, ...properties, ...methods]
    .filter(({ jsDoc }) => !jsDoc?.tags?.some(({ kind }) => kind === "internal"));
  return [
    `${first!.kind} ${signature(name, first!.def)}`,
    ...members.map((member) => `  ${signature(member.name!, member)}`),
  ];
}

async function symbolsOf(path: string): Promise<Exported[]> {
  const { stdout } = await run([Deno.execPath(), "doc", "--json", inRepository(path)]);
  const [{ symbols }] = Object.values(JSON.parse(stdout).nodes) as [{ symbols: Exported[] }];
  return symbols.filter(({ declarations }) => declarations[0]!.declarationKind === "export")
    .sort((a, b) => a.name < b.name ? -1 : 1);
}

async function inheritedLines({ name, path, heirs }: typeof BASES[number]): Promise<string[]> {
  const base = (await symbolsOf(path)).find((symbol) => symbol.name === name)!;
  const members = lines(base).slice(1).filter((line) => !line.startsWith("  constructor"));
  return [`inherited by ${heirs}`, ...members];
}

export async function exportsList(): Promise<string> {
  const sections = ["Every public name. Written by `deno task generate`."];
  const seen = new Set<string>();
  for (const path of publicEntryPoints()) {
    const symbols = await symbolsOf(path);
    const again = symbols.filter(({ name }) => path.includes("gc-api") && seen.has(name));
    const inherited = path.includes("core") ? await Promise.all(BASES.map(inheritedLines)) : [];
    sections.push([
      `# @pygc/${path.split("/")[1]}`,
      ...again.length > 0 ? [`the ${again.length} names of @pygc/core`] : [],
      ...symbols.filter((symbol) => !again.includes(symbol)).flatMap(lines),
      ...inherited.flat(),
    ].join("\n"));
    for (const { name } of symbols) seen.add(name);
  }
  return `${sections.join("\n\n")}\n`;
}
