// The part of a Maven POM that this example cares about.
// The names have no namespace, so they match POMs with Maven's namespace and those without.
import { Element, ElementList, Root } from "xml-bindery";

export class Coordinates {
  @Element({ required: false }) groupId?: string;
  @Element({ required: false }) artifactId?: string;
  @Element({ required: false }) version?: string;
}

export class Dependency extends Coordinates {
  @Element({ required: false }) scope?: string;
}

@Root({ name: "project" })
export class Project {
  @Element({ type: Coordinates, required: false }) parent?: Coordinates;
  /** Without one, the parent's holds. So it is with the version. */
  @Element({ required: false }) groupId?: string;
  @Element() artifactId!: string;
  @Element({ required: false }) version?: string;
  @ElementList({ type: Dependency, entry: "dependency", required: false }) dependencies: Dependency[] = [];
}
