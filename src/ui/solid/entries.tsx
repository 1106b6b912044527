import { deferred } from "../shell/deferred.tsx";

export const SolidPanel = deferred(async () => (await import("./SolidPanel.tsx")).SolidPanel);
export const SolidCards = deferred(async () => (await import("./SolidCards.tsx")).SolidCards);
export const SolidInvitation = deferred(async () => (await import("./Invitation.tsx")).Invitation, { late: true });
export const SolidCellPane = deferred(async () => (await import("./CellPane.tsx")).CellPane, {
  standIn: (message) => <div className="pane">{message}</div>,
});
