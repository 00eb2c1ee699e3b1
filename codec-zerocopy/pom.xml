<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.iuload</groupId>
    <artifactId>iuload</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>codec-zerocopy</artifactId>
  <packaging>pom</packaging>

  <modules>
    <module>generator</module>
    <module>ranap</module>
  </modules>
</project>
