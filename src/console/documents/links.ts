/** The server refuses a document with any other. */
export const isSafeLink = (href: string) =>
  /^(https?:\/\/|mailto:)\P{Cc}+$/iu.test(href) && URL.canParse(href);
