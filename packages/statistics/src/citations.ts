export const HALL_THESIS = 'Hall, "New Statistical Applications for Differential Privacy", 2012';

export const BOUNDED_SQL =
  'Wilson, Zhang, Lam, Desfontaines, Simmons-Marengo and Gipson, "Differentially Private SQL with Bounded User Contribution", 2020';
