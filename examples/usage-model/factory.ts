import { create } from "xml-bindery";
import { Behaviour, Branch, Delay, Loop, Operation, Stop, SystemCall, Transition, type Action } from "./actions.js";
import { ClosedWorkload, OpenWorkload, Scenario, UsageModel, type Workload } from "./usage-model.js";

/** Adds the actions between a behaviour's start and its stop. */
export type Steps = (user: BehaviourBuilder) => unknown;

export class BehaviourBuilder {
  readonly #operations: Operation[];
  #last: Action;

  private constructor(operations: Operation[], start: Action) {
    this.#operations = operations;
    this.#last = start;
  }

  /** An operation that `operations` lacks is added to it. */
  static build(operations: Operation[], steps: Steps): Behaviour {
    const behaviour = new Behaviour();
    const builder = new BehaviourBuilder(operations, behaviour.start);
    steps(builder);
    builder.#append(new Stop());
    return behaviour;
  }

  call(name: string): this {
    let operation = this.#operations.find((known) => known.name === name);
    if (!operation) this.#operations.push((operation = create(Operation, { name })));
    return this.#append(create(SystemCall, { operation }));
  }

  delay(seconds: number): this {
    return this.#append(create(Delay, { seconds }));
  }

  loop(iterations: number, body: Steps): this {
    return this.#append(create(Loop, { iterations, body: BehaviourBuilder.build(this.#operations, body) }));
  }

  branch(...ways: [probability: number, steps: Steps][]): this {
    const transitions = ways.map(([probability, steps]) =>
      create(Transition, { probability, behaviour: BehaviourBuilder.build(this.#operations, steps) }),
    );
    const branch = create(Branch, { transitions });
    branch.validate();
    return this.#append(branch);
  }

  #append(action: Action): this {
    action.predecessor = this.#last;
    this.#last.successor = action;
    this.#last = action;
    return this;
  }
}

export class UsageModelFactory {
  readonly #model = new UsageModel();

  openScenario(name: string, workload: OpenWorkload, steps: Steps): this {
    return this.#add(name, create(OpenWorkload, workload), steps);
  }

  closedScenario(name: string, workload: ClosedWorkload, steps: Steps): this {
    return this.#add(name, create(ClosedWorkload, workload), steps);
  }

  build(): UsageModel {
    return this.#model;
  }

  #add(name: string, workload: Workload, steps: Steps): this {
    const behaviour = BehaviourBuilder.build(this.#model.operations, steps);
    this.#model.scenarios.push(create(Scenario, { name, workload, behaviour }));
    return this;
  }
}
