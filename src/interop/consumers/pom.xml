<?xml version="1.0" encoding="UTF-8"?>
<!-- Kafka Connect with Debezium, Flink and Iceberg. setup.js builds it and sets the directory. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>consumers</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <kafka.version>4.4.0</kafka.version>
    <oldest.kafka.version>3.9.2</oldest.kafka.version>
    <flink.version>2.3.0</flink.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>connect-runtime</artifactId>
      <version>${kafka.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>connect-transforms</artifactId>
      <version>${kafka.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>connect-json</artifactId>
      <version>${kafka.version}</version>
    </dependency>
    <dependency>
      <groupId>io.debezium</groupId>
      <artifactId>debezium-connector-postgres</artifactId>
      <version>3.7.1.Final</version>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-avro</artifactId>
      <version>${flink.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.flink</groupId>
      <artifactId>flink-table-common</artifactId>
      <version>${flink.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.iceberg</groupId>
      <artifactId>iceberg-core</artifactId>
      <version>1.12.0</version>
    </dependency>
  </dependencies>

  <build>
    <directory>${consumers.directory}</directory>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
        <configuration>
          <!-- Flink's older Avro wins above. dependency:copy fetches the one that Iceberg ships. -->
          <artifactItems>
            <artifactItem>
              <groupId>org.apache.avro</groupId>
              <artifactId>avro</artifactId>
              <version>1.12.2</version>
              <outputDirectory>${consumers.directory}/iceberg</outputDirectory>
            </artifactItem>
            <!-- The oldest API of Connect that the transform runs on. -->
            <artifactItem>
              <groupId>org.apache.kafka</groupId>
              <artifactId>connect-api</artifactId>
              <version>${oldest.kafka.version}</version>
              <outputDirectory>${consumers.directory}/oldest</outputDirectory>
            </artifactItem>
            <artifactItem>
              <groupId>org.apache.kafka</groupId>
              <artifactId>kafka-clients</artifactId>
              <version>${oldest.kafka.version}</version>
              <outputDirectory>${consumers.directory}/oldest</outputDirectory>
            </artifactItem>
          </artifactItems>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
