/** Wilson's score interval for a probability, `deviations` standard errors wide on each side. */
export function wilsonInterval(successes: number, trials: number, deviations: number): [number, number] {
  const pseudo = deviations ** 2;
  const centre = successes + pseudo / 2;
  const reach = deviations * Math.sqrt((successes * (trials - successes)) / trials + pseudo / 4);
  return [(centre - reach) / (trials + pseudo), (centre + reach) / (trials + pseudo)];
}
