import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export async function until(condition: () => boolean, describe: () => string, seconds = 240): Promise<void> {
  for (const end = Date.now() + 1000 * seconds; !condition(); await sleep(200)) {
    if (Date.now() > end) throw new Error(`Gave up waiting: ${describe()}`);
  }
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** A cluster of one node on loopback, with its own key, ports and files. It leaves any real Slurm alone. */
export class PrivateSlurm {
  private readonly folder = mkdtempSync(join(tmpdir(), 'wavescatter-slurm-'));
  private readonly daemons: ChildProcess[] = [];
  readonly env = {
    ...process.env,
    SLURM_CONF: this.path('slurm.conf'),
    PATH: `${process.env.PATH}:/usr/sbin`,
  };

  async start(settings: Record<string, string | number>): Promise<void> {
    const [host] = hostname().split('.');
    const { username } = userInfo();
    const [controllerPort, nodePort] = await freePorts(2);
    const configuration = {
      ClusterName: 'test',
      SlurmctldHost: `${host}(127.0.0.1)`,
      SlurmctldPort: controllerPort,
      SlurmdPort: nodePort,
      CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
      AuthInfo: `socket=${this.path('munge.socket')}`,
      SlurmUser: username,
      SlurmdUser: username,
      ProctrackType: 'proctrack/linuxproc',
      TaskPlugin: 'task/none',
      MpiDefault: 'none',
      SelectType: 'select/cons_tres',
      SelectTypeParameters: 'CR_CPU_Memory',
      SchedulerParameters: 'sched_interval=1,batch_sched_delay=0',
      SlurmdParameters: 'config_overrides',
      StateSaveLocation: this.path('state'),
      SlurmdSpoolDir: this.path('spool'),
      SlurmctldPidFile: this.path('slurmctld.pid'),
      SlurmdPidFile: this.path('slurmd.pid'),
      SlurmctldLogFile: this.path('slurmctld.log'),
      SlurmdLogFile: this.path('slurmd.log'),
      ...settings,
      NodeName: `${host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000`,
      PartitionName: `short Nodes=${host} State=UP`,
    };
    writeFileSync(
      this.path('slurm.conf'),
      Object.entries(configuration)
        .map((line) => `${line.join('=')}\n`)
        .join(''),
    );
    writeFileSync(this.path('munge.key-file'), randomBytes(128), { mode: 0o400 });
    const files = ['socket', 'key-file', 'pid-file', 'log-file', 'seed-file'];
    this.launch('munged', '-F', '-f', ...files.map((name) => `--${name}=${this.path(`munge.${name}`)}`));
    await until(
      () => existsSync(this.path('munge.socket')),
      () => 'munged made no socket',
      30,
    );
    this.launch('slurmctld', '-D');
    this.launch('slurmd', '-D');
    await until(
      () => this.ask('sinfo', '-h', '-o', '%t').trim() === 'idle',
      () => this.logs(),
      60,
    );
  }

  ask(command: string, ...words: string[]): string {
    return spawnSync(command, words, { env: this.env, encoding: 'utf8' }).stdout;
  }

  drained(): Promise<void> {
    return until(
      () => this.ask('squeue', '-h') === '',
      () => this.ask('squeue') + this.logs(),
    );
  }

  async stop(): Promise<void> {
    if (this.daemons.length > 1) this.ask('scancel', '--partition=short');
    for (const daemon of this.daemons.reverse()) if (daemon.kill()) await once(daemon, 'exit');
    rmSync(this.folder, { recursive: true, force: true });
  }

  private path(name: string): string {
    return join(this.folder, name);
  }

  private logs(): string {
    const paths = ['slurmctld.log', 'slurmd.log'].map((name) => this.path(name));
    return paths.map((path) => (existsSync(path) ? readFileSync(path, 'utf8') : `no ${path}`)).join('\n');
  }

  private launch(command: string, ...words: string[]): void {
    this.daemons.push(spawn(command, words, { env: this.env, cwd: this.folder, stdio: 'ignore' }));
  }
}
