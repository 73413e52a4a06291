import { describe, expect, it } from "vitest";
import { AnyElement, Element, ElementList, ElementMap, Namespace, Path, Root, XMLNode, xs } from "xml-bindery";
import { NEEDS_SHARED, hasShared } from "../support/shared.js";
import { readAndRewrite } from "./round-trip.js";

const optional = { required: false };

class Coordinates {
  @Element(optional) groupId?: string;
  @Element() artifactId: string;
  @Element(optional) version?: string;
}

class Parent extends Coordinates {
  @Element(optional) relativePath?: string;
}

class Dependency extends Coordinates {
  @Element(optional) type?: string;
  @Element(optional) classifier?: string;
  @Element({ type: xs.enum(["compile", "test", "import"]), ...optional }) scope?: "compile" | "test" | "import";
}

class Plugin extends Coordinates {
  @Element({ type: XMLNode, ...optional }) configuration?: XMLNode;
  @AnyElement() others: XMLNode[];
}

class Build {
  @ElementList({ type: Plugin, ...optional }) plugins?: Plugin[];
  @AnyElement() others: XMLNode[];
}

class Person {
  @Element() name: string;
  @ElementList({ entry: "role", ...optional }) roles?: string[];
  @Element(optional) timezone?: string;
  @AnyElement() others: XMLNode[];
}

class Scm {
  @Element() connection: string;
  @Element() developerConnection: string;
  @Element() url: string;
  @Element() tag: string;
}

@Root({ name: "project" })
@Namespace({ uri: "http://maven.apache.org/POM/4.0.0" })
class Project extends Coordinates {
  @Element() modelVersion: string;
  @Element({ type: Parent }) parent: Parent;
  @Element(optional) packaging?: string;
  @Element({ type: xs.gYear, ...optional }) inceptionYear?: string;
  @Element({ type: Scm }) scm: Scm;
  @ElementMap({ keyFromName: true }) properties: Map<string, string>;
  @ElementList({ type: Dependency }) dependencies: Dependency[];
  @ElementList({ type: Person, entry: "developer" }) developers: Person[];
  @ElementList({ type: Person, entry: "contributor", ...optional }) contributors?: Person[];
  @Element({ type: Build }) build: Build;
  @AnyElement() others: XMLNode[];
}

@Root({ name: "project" })
class ManagingProject extends Project {
  @Path("dependencyManagement") @ElementList({ name: "dependencies", type: Dependency }) managed: Dependency[];
}

describe.skipIf(!hasShared)(`Maven POMs ${NEEDS_SHARED}`, () => {
  it("reads that of Commons CLI", () => {
    const project = readAndRewrite(Project, "maven/commons-cli.pom.xml");
    expect(project).toMatchObject({ artifactId: "commons-cli", version: "1.12.0-SNAPSHOT", inceptionYear: "2002" });
    expect(project.parent).toEqual({ groupId: "org.apache.commons", artifactId: "commons-parent", version: "104" });
    expect(project.properties.get("commons.jacoco.classRatio")).toBe("1.00");
    expect(project.dependencies).toHaveLength(7);
    expect(project.dependencies[4]).toEqual({
      groupId: "commons-io",
      artifactId: "commons-io",
      version: "2.22.0",
      scope: "test",
    });
    expect(project.contributors.at(-1)).toMatchObject({ name: "Rubin Simons", roles: ["supplied patch"] });
  });

  it("reads that of a Jenkins plugin", () => {
    const project = readAndRewrite(ManagingProject, "maven/xunit-plugin.pom.xml");
    expect(project).toMatchObject({ groupId: undefined, version: "${revision}${changelist}", packaging: "hpi" });
    expect(project.parent.relativePath).toBe("");
    expect(project.developers[0]).toMatchObject({ timezone: "+1", roles: ["Project owner", "Project developer"] });
    expect(project.dependencies).toHaveLength(15);
    expect(project.managed).toMatchObject([{ version: "5054.v620b_5d2b_d5e6", scope: "import", type: "pom" }]);
    expect(project.build.plugins[0].configuration.text).toContain("${basedir}/checkstyle.xml");
  });
});
