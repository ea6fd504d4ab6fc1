import type { Dialog, DialogSpec } from '../../src/store/dialog-specs.ts';
export interface DialogProps<Spec extends DialogSpec = DialogSpec> {
  dialog: Dialog<Spec>;
}
