/** The styles of a report. picocolors has this shape. */
export type Style = (text: string) => string;

export type Palette = Readonly<Record<"bold" | "dim" | "red" | "green" | "yellow" | "blue" | "cyan", Style>>;

const same: Style = (text) => text;

export const PLAIN: Palette = { bold: same, dim: same, red: same, green: same, yellow: same, blue: same, cyan: same };
