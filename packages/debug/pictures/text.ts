/** Replaces control characters, which a terminal would obey, and others that XML forbids. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

export function escapeHtml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function number(value: number): string {
  return value.toLocaleString("en");
}

export function bytes(value: number): string {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, Math.abs(value))) / 3));
  return power === 0 ? `${value} B` : `${(value / 1000 ** power).toFixed(1)} ${" kMG"[power]}B`;
}

export function duration(seconds: number): string {
  if (seconds === 0) return "0";
  if (seconds < 1) return `${(seconds * 1000).toFixed(1)} ms`;
  return seconds < 180 ? `${seconds.toFixed(1)} s` : `${Math.round(seconds / 60)} min`;
}

export function signed(value: number, format: (value: number) => string): string {
  return (value > 0 ? "+" : "") + format(value);
}
