declare module "saxen" {
  export class Parser {
    on(event: "openTag", handle: (name: string, attributes: () => Record<string, string>) => void): void;
    on(event: "closeTag" | "cdata" | "text", handle: (text: string) => void): void;
    write(xml: string): void;
    end(): void;
  }
}
