import { Close, Content, Overlay, Portal, Root, Title } from "@radix-ui/react-dialog";
import { X } from "lucide-react";
import { type ReactElement, type ReactNode, useState } from "react";
import { useCaseStore } from "../state/case-store.ts";
import { resume } from "../state/persistence.ts";
import { setView } from "../state/view-store.ts";

export function closeDialog(): void {
  setView({ dialog: undefined });
  if (!useCaseStore.getState().document) void resume();
}

/** A text box would call up the keyboard of a touch screen, over half of the dialog. */
function spareKeyboard(event: Event): void {
  if (!matchMedia("(pointer: coarse)").matches) return;
  event.preventDefault();
  (event.target as HTMLElement).focus();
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
  const [opener] = useState(() => document.activeElement as HTMLElement | null);
  return (
    <Root open onOpenChange={onClose}>
      <Portal>
        <Overlay className="overlay" />
        <Content
          className={wide ? "modal wide" : double ? "modal double" : "modal"}
          aria-describedby={undefined}
          onOpenAutoFocus={spareKeyboard}
          onCloseAutoFocus={() => document.activeElement === document.body && opener?.focus({ preventScroll: true })}
        >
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
