// Starts the page: the link says what is wanted, the explorer has it computed, and the views draw the model.

import { keepForOffline, seekIsolation } from './offline/register.js';
import { Explorer } from './state/explorer.js';
import { Link } from './state/link.js';
import { Model } from './state/model.js';
import { mountDrawer } from './views/drawer/drawer.js';
import { mountEnds } from './views/ends/ends.js';
import { mountInspector } from './views/ends/inspector.js';
import { mountAtlas } from './views/energy/atlas.js';
import { mountSlider } from './views/energy/slider.js';
import { mountFigures } from './views/figures/figures.js';
import { mountFiles } from './views/files/files.js';
import { mountAmplitudes } from './views/routes/amplitudes.js';
import { mountRoutes } from './views/routes/routes.js';
import { mountLegend } from './views/scene/legend.js';
import { mountPlayer } from './views/scene/player.js';
import { mountScene } from './views/scene/scene.js';
import { mountSettings } from './views/settings/settings.js';
import { mountStatus } from './views/status/status.js';
import { mountTour } from './views/tour/tour.js';

await seekIsolation();
const [link, model] = [new Link(), new Model()];
const app = { link, model, explorer: new Explorer(link, model) };
for (const mount of [
  mountDrawer,
  mountStatus,
  mountSlider,
  mountAtlas,
  mountLegend,
  mountPlayer,
  mountEnds,
  mountAmplitudes,
  mountRoutes,
  mountInspector,
  mountFiles,
  mountFigures,
  mountSettings,
  mountTour,
  mountScene,
]) {
  mount(app);
}
model.watch(['status'], ({ status }) => status === 'ready' && keepForOffline());
