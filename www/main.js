// Starts the page: the link says what is wanted, the explorer has it computed, and the views draw the model.

import { keepForOffline, seekIsolation } from './offline/register.js';
import { Explorer } from './state/explorer.js';
import { Link } from './state/link.js';
import { Model } from './state/model.js';
import { mountAmplitudes } from './views/amplitudes.js';
import { mountAtlas } from './views/atlas.js';
import { mountDrawer } from './views/drawer.js';
import { mountEnds } from './views/ends.js';
import { mountFigures } from './views/figures.js';
import { mountFiles } from './views/files.js';
import { mountInspector } from './views/inspector.js';
import { mountLegend } from './views/legend.js';
import { mountPlayer } from './views/player.js';
import { mountRoutes } from './views/routes.js';
import { mountScene } from './views/scene.js';
import { mountSettings } from './views/settings.js';
import { mountSlider } from './views/slider.js';
import { mountStatus } from './views/status.js';
import { mountTour } from './views/tour.js';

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
