// Which flight the craft is on. The scene draws the craft there, and the player tells its time, so both ask here.

/**
 * The real trajectory if there is one; else the chosen transfer, while those are shown; else the selected route, or its forecast.
 * @param {import('../../state/model.js').Parts} parts
 * @returns {{ curve: Float32Array, times: Float32Array, dates?: string[] } | undefined}
 */
export function flightOf({ real, transfers, transfer, forecast, forecastRoute, selection }) {
  if (real?.view) return real.view;
  if (transfers) return transfer;
  return forecast ? forecastRoute : (selection ?? forecastRoute);
}
