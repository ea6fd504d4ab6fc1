import { readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import type { Sandbox } from '../support/sandbox.ts';

const HOUR = 3600;
const TOTALS = `import type { Cart } from './cart';

/** In cents, so that nothing is lost to rounding. */
export function total(cart: Cart): number {
  const goods = sum(cart.items.map(priceOf));
  return goods - discount(cart, goods);
}`;
const TOTALS_WITH_SHIPPING = TOTALS.replace("';", "';\nimport { shippingFor } from './shipping';")
  .replace('cart: Cart)', 'cart: Cart, to: Address)')
  .replace('  return', '  const fee = goods < 5000 ? shippingFor(to) : 0;\n  return')
  .replace('goods);', 'goods) + fee;');

/** A small shop whose worktrees are in every common state. Returns the main worktree. */
export function buildDemoRepository(sandbox: Sandbox): string {
  const main = join(sandbox.home, 'code/shop');
  const origin = join(sandbox.root, 'origin.git');
  const edit = (folder: string, file: string, text: string): string =>
    sandbox.write(join(folder, file), `${text}\n`);
  const commit = (
    folder: string,
    file: string,
    subject: string,
    hoursAgo: number,
    author = 'Web Team',
  ): void => {
    const date = `${Math.floor(Date.now() / 1000 - hoursAgo * HOUR)} +0000`;
    const isFirstTotals = folder === main && file === 'src/cart/totals.ts';
    edit(folder, file, isFirstTotals ? TOTALS : `// ${subject}\nexport const revision = ${hoursAgo};`);
    sandbox.git(folder, 'add', '-A');
    const env = { GIT_AUTHOR_NAME: author, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
    sandbox.run('git', ['commit', '-m', subject], { cwd: folder, env });
  };
  const worktree = (name: string, branch: string): string => {
    const path = join(sandbox.home, 'worktrees', name);
    sandbox.git(main, 'worktree', 'add', '-b', branch, path);
    return path;
  };
  sandbox.git(sandbox.root, 'init', '--bare', origin);
  sandbox.git(sandbox.root, 'init', main);
  sandbox.git(main, 'remote', 'add', 'origin', 'git@github.com:example/shop.git');
  sandbox.git(main, 'config', `url.${origin}.insteadOf`, 'git@github.com:example/shop.git');
  commit(main, 'src/app.ts', 'Set up the storefront', 900);
  commit(main, 'src/cart/cart.ts', 'Keep the cart between visits', 700);
  commit(main, 'src/cart/totals.ts', 'Add up totals in cents', 500, 'Payments Team');
  commit(main, 'src/auth/session.ts', 'Expire idle sessions', 400);
  const spike = worktree('graphql-spike', 'graphql-spike');
  commit(spike, 'src/api/schema.ts', 'Sketch a GraphQL schema', 380);
  sandbox.git(main, 'worktree', 'lock', '--reason', 'kept for the design review', spike);
  const rounding = worktree('tax-rounding', 'fix/tax-rounding');
  commit(rounding, 'src/cart/tax.ts', 'Round tax once per order', 75, 'Payments Team');
  sandbox.git(main, 'merge', '--squash', 'fix/tax-rounding');
  commit(main, 'src/cart/receipt.ts', 'Round tax once per order', 70, 'Payments Team');
  const search = worktree('search-index', 'search-index');
  commit(search, 'src/search/index.ts', 'Index products by title', 30, 'Coding Agent');
  commit(search, 'src/cart/totals.ts', 'Rank results by basket size', 5, 'Coding Agent');
  sandbox.git(search, 'push', '-u', 'origin', 'search-index');
  edit(search, 'src/search/index.ts', '// stemming');
  commit(main, 'src/cart/coupons.ts', 'Accept one coupon per order', 26);
  const checkout = worktree('checkout-flow', 'feat/checkout-flow');
  commit(checkout, 'src/checkout/address.ts', 'Ask for the address first', 20);
  commit(checkout, 'src/checkout/payment.ts', 'Take card payments', 8, 'Payments Team');
  sandbox.git(checkout, 'push', '-u', 'origin', 'feat/checkout-flow');
  commit(checkout, 'src/checkout/review.ts', 'Show the order before charging', 2, 'Coding Agent');
  edit(checkout, 'src/checkout/payment.ts', '// Take card payments\nexport const retries = 3;');
  edit(checkout, 'src/checkout/receipt.ts', 'export const subject = "Your order";');
  sandbox.git(checkout, 'add', '-A');
  edit(checkout, 'src/cart/totals.ts', TOTALS_WITH_SHIPPING);
  edit(checkout, 'test/checkout.test.ts', '// pending');
  commit(main, 'docs/deploy.md', 'Describe the release steps', 4);
  sandbox.git(main, 'push', '-u', 'origin', 'main');
  edit(worktree('dark-mode', 'dark-mode'), 'src/theme.ts', '// dark');
  sandbox.git(main, 'worktree', 'add', '--detach', join(sandbox.home, 'worktrees/release-check'), 'HEAD~2');
  const gifts = sandbox.run('lwt', ['create', 'gift-cards', '--from-branch', 'feat/checkout-flow'], {
    cwd: main,
  });
  commit(gifts, 'src/checkout/gift-cards.ts', 'Redeem gift cards', 1, 'Coding Agent');
  for (const [cwd, event] of [
    [search, 'PermissionRequest'],
    [gifts, 'PreToolUse'],
  ]) {
    const input = JSON.stringify({ hook_event_name: event, session_id: event, cwd });
    sandbox.run('lwt', ['agent', 'hook', 'claude'], { input });
  }
  // A worktree's age counts from its creation too.
  const longAgo = Date.now() / 1000 - 1000 * HOUR;
  for (const id of readdirSync(join(main, '.git/worktrees')))
    utimesSync(join(main, '.git/worktrees', id, 'commondir'), longAgo, longAgo);
  return main;
}
