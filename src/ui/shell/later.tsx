// The views that a first visit does not show at once.
import { deferred } from "./deferred.tsx";

const ahead = true;

export const SweepPane = deferred(async () => (await import("../sweep/SweepPane.tsx")).SweepPane, {
  ahead,
  standIn: (message) => <div className="pane">{message}</div>,
});
export const SweepPanel = deferred(async () => (await import("../sweep/SweepPanel.tsx")).SweepPanel, { ahead });
export const SweepCards = deferred(async () => (await import("../sweep/SweepCards.tsx")).SweepCards, { ahead });
export const VaryCard = deferred(async () => (await import("../vary/VaryCard.tsx")).VaryCard, { ahead });
export const TrustCard = deferred(async () => (await import("../results/TrustCard.tsx")).TrustCard, { ahead });

export const PlotView = deferred(async () => (await import("../results/PlotView.tsx")).PlotView, {
  ahead,
  standIn: (message) => <div className="plot">{message}</div>,
});
export const ExportButtons = deferred(async () => (await import("../results/PlotView.tsx")).ExportButtons, {
  standIn: () => null,
});

export const GeneratorPanel = deferred(async () => (await import("../micro/GeneratorPanel.tsx")).GeneratorPanel, {
  ahead,
});
export const FormulaPanel = deferred(async () => (await import("../micro/FormulaPanel.tsx")).FormulaPanel, { ahead });

export const RandomPanel = deferred(async () => (await import("../micro/RandomPanel.tsx")).RandomPanel, { ahead });
export const MethodForm = deferred(async () => (await import("../controls/MethodForm.tsx")).MethodForm, { ahead });

export const SelectionCard = deferred(async () => (await import("../structure/SelectionCard.tsx")).SelectionCard, {
  ahead,
  standIn: (message) => message && <div className="edge-card part-card">{message}</div>,
});

export const CellPanes = deferred(async () => (await import("../space/CellPanes.tsx")).CellPanes, {
  standIn: (message) => <div className="pane">{message}</div>,
});

const structurePanels = (): Promise<typeof import("../structure/StructurePanel.tsx")> =>
  import("../structure/StructurePanel.tsx");
export const StructurePanel = deferred(async () => (await structurePanels()).StructurePanel, { late: true });
export const AdvancedStructureFields = deferred(async () => (await structurePanels()).AdvancedStructureFields, {
  late: true,
  standIn: () => null,
});
