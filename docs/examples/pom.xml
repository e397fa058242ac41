<?xml version="1.0" encoding="UTF-8"?>
<!-- A project that uses the library, once "mvn install" has been run in whittle's checkout. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>example</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>whittle</groupId>
      <artifactId>sim-core</artifactId>
      <version>1.2.0</version>
    </dependency>
  </dependencies>
</project>
