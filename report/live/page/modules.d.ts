declare module "gnuplot-wasm/src/gnuplot.js" {
  interface FileSystem {
    streams: ({ fd: number } | null)[];
    close(stream: { fd: number }): void;
    mkdirTree(path: string): void;
    readFile(path: string): Uint8Array<ArrayBuffer>;
    writeFile(path: string, content: string): void;
    unlink(path: string): void;
  }
  export default function create(options: object): Promise<{
    FS: FileSystem;
    callMain(words: string[]): number;
  }>;
}

declare module "temml" {
  const temml: {
    render(tex: string, into: HTMLElement, options: object): void;
    renderToString(tex: string, options: object): string;
  };
  export default temml;
}

declare module "papaparse" {
  const Papa: {
    parse(text: string, options: object): { data: string[][]; meta: { delimiter: string } };
    unparse(rows: string[][], options: object): string;
  };
  export default Papa;
}

interface Window {
  /** The programs and files that boot.js has unpacked. */
  carried: Map<string, Uint8Array<ArrayBuffer>>;
}
