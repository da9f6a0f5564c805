/** The last line of an audit. */
export const verdictOf = ({ violated }: { readonly violated: boolean }): string =>
  violated ? "VIOLATED: the claim is false." : "No violation found. An audit can refute a claim, but never prove it.";
