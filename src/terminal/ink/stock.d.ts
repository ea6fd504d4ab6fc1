/** The build resolves this to Ink's own module, for the cases that the fast one hands back. */
declare module 'stock:sanitize-ansi' {
  export default function sanitizeAnsi(text: string): string;
}
