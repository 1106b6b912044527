import { Close, Content, Overlay, Portal, Root, Title } from "@radix-ui/react-dialog";
import { X } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { useCaseStore } from "../state/case-store.ts";
import { resume } from "../state/persistence.ts";
import { setView } from "../state/view-store.ts";

export function closeDialog(): void {
  setView({ dialog: undefined });
  if (!useCaseStore.getState().document) void resume();
}

interface Props {
  title: string;
  wide?: boolean;
  /** Takes two columns, where there is room. */
  double?: boolean;
  onClose?(): void;
  children: ReactNode;
}

export function Modal({ title, wide, double, onClose = closeDialog, children }: Props): ReactElement {
  return (
    <Root open onOpenChange={onClose}>
      <Portal>
        <Overlay className="overlay" />
        <Content className={wide ? "modal wide" : double ? "modal double" : "modal"} aria-describedby={undefined}>
          <Title>{title}</Title>
          {children}
          <Close className="icon-button close" aria-label="Close">
            <X size={18} />
          </Close>
        </Content>
      </Portal>
    </Root>
  );
}
