import { chmodSync, existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { World } from '../world.ts';
import { AUTHORS, type Change, type Plan } from './plan.ts';

const lines = (name: string, ending = '\n') =>
  Array.from({ length: 12 }, (_, index) => `${name}, line ${index}${ending}`).join('');

/** `feat` and its base, grown apart as a plan says. The base is `main`, or a colleague's pushes to `feat`. */
export class History {
  readonly main: string;
  readonly feat: string;
  hasCaughtUp = false;
  private readonly base: string;
  private readonly world: World;
  private readonly plan: Plan;
  private readonly pickable: string[] = [];
  private count = 0;

  constructor(world: World, plan: Plan, { hasUpstream = false, mayFastForward = false }) {
    this.world = world;
    this.plan = plan;
    this.main = world.path('shop');
    world.git(world.root, 'init', this.main);
    world.git(world.root, 'config', '--global', 'merge.keep-ours.driver', 'true');
    const contested = lines('contested', plan.attributes === 'text=auto' ? '\r\n' : '\n');
    world.edit(this.main, { 'a.txt': lines('a'), 'b.txt': lines('b'), 'c.txt': lines('c'), contested });
    this.commit(this.main, 'First commit');
    this.feat = world.worktree(this.main, 'feat');
    this.base = hasUpstream ? this.shareWithColleague() : this.main;
    if (mayFastForward && plan.isOnlyBehind) {
      for (const change of plan.changes) this.apply({ ...change, side: 'base' });
    } else this.diverge();
    if (hasUpstream) world.git(this.base, 'push', '--force', 'origin', 'feat');
    if (hasUpstream && plan.isFetched) world.git(this.feat, 'fetch');
    if (!hasUpstream && plan.config['rerere.enabled']) this.recordResolution();
    world.edit(this.main, { scratch: 'untracked\n' });
    this.tick();
  }

  private shareWithColleague() {
    const { world, feat } = this;
    const [origin, colleague] = [world.origin(this.main), world.path('colleague')];
    world.edit(feat, { shared: 'pushed, and perhaps taken back\n' });
    this.commit(feat, 'Shared');
    world.git(feat, 'push', '-u', 'origin', 'feat');
    world.git(world.root, 'clone', '--branch', 'feat', origin, colleague);
    if (this.plan.isForcePushed) world.git(colleague, 'reset', '--hard', 'HEAD~');
    return colleague;
  }

  private diverge() {
    const { world, plan, feat, base } = this;
    // The base never gets this one, so the branch never counts as merged.
    world.edit(feat, { own: 'only here\n' });
    this.commit(feat, 'Start the feature', AUTHORS[1]);
    // Something for rebase.updateRefs to move.
    world.git(feat, 'branch', 'part');
    if (plan.attributes) this.addAttributes(plan.attributesSide === 'own' ? feat : base);
    for (const change of plan.changes) this.apply(change);
    if (plan.clashes || plan.attributes) {
      this.editLine(base, 'contested', 2);
      this.commit(base, 'Contest in the base');
    }
    const isSameLine = plan.clashes || plan.attributes?.startsWith('merge=');
    this.editLine(feat, 'contested', isSameLine ? 2 : 9);
    this.commit(feat, 'End the feature');
  }

  private addAttributes(folder: string) {
    this.world.edit(folder, {
      '.gitattributes': `contested ${this.plan.attributes}\n`,
      contested: lines('contested'),
    });
    this.commit(folder, 'Add attributes');
  }

  private apply({ side, kind, file, line, author, message, hasNote }: Change) {
    const { world } = this;
    const folder = side === 'own' ? this.feat : this.base;
    if (kind === 'catch up') return side === 'own' && this.catchUp();
    if (kind === 'picked by base') return this.pickIntoBase();
    if (kind === 'side merge') return this.mergeSideBranch(folder, author);
    const names = readdirSync(folder).filter((name) => name.endsWith('.txt'));
    const name = names.sort()[file % names.length];
    const fresh = `${side}-${this.count}.txt`;
    if (kind === 'add' || !name) world.edit(folder, { [fresh]: lines(fresh) });
    else if (kind === 'edit') this.editLine(folder, name, line);
    else if (kind === 'rename') renameSync(join(folder, name), join(folder, fresh));
    else if (kind === 'delete') rmSync(join(folder, name));
    else if (kind === 'mode') chmodSync(join(folder, name), 0o755);
    this.commit(folder, message.replace('%', `${kind} ${this.count}`), author);
    if (hasNote) world.git(folder, 'notes', 'add', '-m', `Note ${this.count}`);
    if (side === 'own') this.pickable.push(world.head(folder));
  }

  private catchUp() {
    if (this.base !== this.main) return;
    this.tick();
    if (this.succeeds(this.feat, 'merge', '--no-edit', 'main')) this.hasCaughtUp = true;
    else this.world.git(this.feat, 'reset', '--hard');
  }

  private pickIntoBase() {
    const id = this.pickable.shift();
    if (!id) return;
    this.tick();
    if (this.base !== this.main) this.world.git(this.base, 'fetch', this.main, 'feat');
    if (!this.succeeds(this.base, 'cherry-pick', id)) this.world.git(this.base, 'cherry-pick', '--abort');
  }

  private mergeSideBranch(folder: string, author: string) {
    const { world } = this;
    world.edit(folder, { [`side-${this.count}`]: `${this.count}\n` });
    this.commit(folder, `Side ${this.count}`, author);
    const tip = world.head(folder);
    world.git(folder, 'reset', '--hard', 'HEAD~');
    this.tick();
    world.git(folder, 'merge', '--no-ff', '-m', 'Merge a side branch', tip);
  }

  private recordResolution() {
    const { world, feat } = this;
    const rerere = ['-c', 'rerere.enabled=true'];
    this.succeeds(feat, ...rerere, 'merge', '--no-commit', '--no-ff', 'main');
    const conflicted = world.git(feat, 'diff', '--name-only', '--diff-filter=U').split('\n').filter(Boolean);
    for (const name of conflicted)
      if (existsSync(join(feat, name))) world.edit(feat, { [name]: 'settled\n' });
    world.git(feat, ...rerere, 'rerere');
    world.git(feat, 'reset', '--hard');
  }

  private editLine(folder: string, name: string, line: number) {
    const content = readFileSync(join(folder, name), 'utf8').split('\n');
    content[line] = content[line].replace(/^[^\r]*/, `edit ${this.count}`);
    this.world.edit(folder, { [name]: content.join('\n') });
  }

  private commit(folder: string, message: string, author = AUTHORS[0]) {
    this.tick();
    this.world.git(folder, 'add', '--all');
    this.world.git(
      folder,
      'commit',
      '--allow-empty',
      '--cleanup=verbatim',
      '--author',
      author,
      '-m',
      message,
    );
  }

  /** Fixed dates give a seed the same commit ids on every run. */
  private tick() {
    const date = `${1_700_000_000 + 60 * ++this.count} +0100`;
    Object.assign(this.world.env, { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date });
  }

  private succeeds(folder: string, ...args: string[]) {
    try {
      this.world.git(folder, ...args);
      return true;
    } catch {
      return false;
    }
  }
}
