// Starts the page, which shows the routes that cost no fuel between orbits around two balance points of a planet and
// its moon.
//
// Everything flows one way. The link, the part of the address after `#`, says what is wanted. The explorer has a worker
// compute that, and puts the results in the model. The views draw the model, and answer the visitor by changing the
// link. A new panel is a folder of `views/` whose `mount` function is listed here.

import { keepForOffline, seekIsolation } from './offline/register.js';
import { Explorer } from './state/explorer.js';
import { Link } from './state/link.js';
import { Model } from './state/model.js';
import { mountCloseUp } from './views/around/close-up.js';
import { mountJourneyChart } from './views/around/journey.js';
import { mountPieces } from './views/around/pieces.js';
import { mountHeights } from './views/chain/heights.js';
import { mountReach } from './views/chain/reach.js';
import { mountCopyLink } from './views/drawer/copy-link.js';
import { mountDrawer } from './views/drawer/drawer.js';
import { mountSections } from './views/drawer/sections.js';
import { mountEnds } from './views/ends/ends.js';
import { mountInspector } from './views/ends/inspector.js';
import { mountAtlas } from './views/energy/atlas.js';
import { mountSliderMarks } from './views/energy/slider-marks.js';
import { mountSlider } from './views/energy/slider.js';
import { mountFamilyChart } from './views/family/chart.js';
import { mountFamily } from './views/family/panel.js';
import { mountFigures } from './views/figures/figures.js';
import { mountCatalog } from './views/files/catalog.js';
import { mountExport } from './views/files/export.js';
import { mountHall } from './views/files/hall.js';
import { mountOpen } from './views/files/open.js';
import { mountFlightPanels } from './views/flight/panels.js';
import { mountTimeline } from './views/flight/timeline.js';
import { mountBudget } from './views/mission/budget.js';
import { mountStops } from './views/mission/stops.js';
import { mountAmplitudes } from './views/plan/amplitudes.js';
import { mountPlanForm } from './views/plan/form.js';
import { mountRouteList } from './views/plan/routes.js';
import { mountSky } from './views/plan/sky.js';
import { mountTransferList } from './views/plan/transfers.js';
import { mountLegend } from './views/scene/legend.js';
import { mountOpening } from './views/scene/opening.js';
import { mountPlayer } from './views/scene/player.js';
import { mountScene } from './views/scene/scene.js';
import { mountSettings } from './views/settings/settings.js';
import { mountMessages } from './views/status/messages.js';
import { mountStatus } from './views/status/status.js';
import { mountToss } from './views/toss/toss.js';
import { mountDiagram } from './views/tour/diagram.js';
import { mountNewton } from './views/tour/newton.js';
import { mountTour } from './views/tour/tour.js';
import { mountTrack } from './views/track/panel.js';

// The check in the head of index.html has told the visitor.
if ('unsupported' in document.documentElement.dataset) throw new Error('this browser cannot run the page');
// Safari lacks this before 17.2. Setting a canvas's size resets it too.
CanvasRenderingContext2D.prototype.reset ??= function () {
  this.canvas.width += 0;
};

await seekIsolation();
const link = new Link();
const model = new Model();
const app = { link, model, explorer: new Explorer(link, model) };
for (const mount of [
  mountHall,
  mountOpening,
  mountDrawer,
  mountSections,
  mountCopyLink,
  mountStatus,
  mountMessages,
  mountSlider,
  mountSliderMarks,
  mountAtlas,
  mountLegend,
  mountPlayer,
  mountEnds,
  mountAmplitudes,
  mountPlanForm,
  mountRouteList,
  mountTransferList,
  mountSky,
  mountFamily,
  mountFamilyChart,
  mountToss,
  mountPieces,
  mountFlightPanels,
  mountStops,
  mountBudget,
  mountTimeline,
  mountTrack,
  mountJourneyChart,
  mountReach,
  mountHeights,
  mountCloseUp,
  mountInspector,
  mountOpen,
  mountCatalog,
  mountExport,
  mountFigures,
  mountSettings,
  mountTour,
  mountDiagram,
  mountNewton,
  mountScene,
]) {
  mount(app);
}
model.watch(['status'], ({ status }) => {
  if (status === 'ready') keepForOffline();
});
