import { plugin as accounting } from "@hushstat/accounting";
import type { Plugin } from "@hushstat/core";
import { plugin as dependence } from "@hushstat/dependence";
import { plugin as federated } from "@hushstat/federated";
import { plugin as graph } from "@hushstat/graph";
import { plugin as mechanisms } from "@hushstat/mechanisms";
import { plugin as optim } from "@hushstat/optim";
import { plugin as regression } from "@hushstat/regression";
import { plugin as sketch } from "@hushstat/sketch";
import { plugin as statistics } from "@hushstat/statistics";
import { plugin as testing } from "@hushstat/testing";

/** The plugins that the command always has. */
export const builtInPlugins: readonly Plugin[] = [
  statistics,
  dependence,
  testing,
  regression,
  optim,
  sketch,
  graph,
  federated,
  mechanisms,
  accounting,
];
