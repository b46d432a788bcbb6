<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.robuststl</groupId>
  <artifactId>robust-stl</artifactId>
  <version>0.2.0</version>
  <name>robust-stl</name>
  <description>Pipeline aggregations that split a metric into trend, season and remainder with RobustSTL</description>

  <properties>
    <elasticsearch.version>9.5.3</elasticsearch.version>
    <!-- The release that the tests on real nodes start. Another one's two zips must be in target/ already. -->
    <node.version>${elasticsearch.version}</node.version>
    <!-- An 8.x client talks to both major versions; .ci/run also tries the 9.x client. -->
    <elasticsearch.client.version>8.19.22</elasticsearch.client.version>
    <jmh.version>1.37</jmh.version>
    <surefire.version>3.5.4</surefire.version>

    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>

    <plugin.zip>${project.build.directory}/${project.artifactId}-${project.version}-${node.version}.zip</plugin.zip>
    <distribution.zip>${project.build.directory}/distributions/elasticsearch-${node.version}.zip</distribution.zip>
    <lint>off</lint>
    <skipped.tags>browser</skipped.tags>
    <bench.args/>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>5.14.4</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>com.fasterxml.jackson</groupId>
        <artifactId>jackson-bom</artifactId>
        <version>2.22.3</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.ojalgo</groupId>
      <artifactId>ojalgo</artifactId>
      <version>57.1.0</version>
    </dependency>
    <dependency>
      <groupId>org.elasticsearch</groupId>
      <artifactId>elasticsearch</artifactId>
      <version>${elasticsearch.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.0</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.5.1</version>
          <configuration>
            <forceCreation>true</forceCreation>
          </configuration>
        </plugin>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>exec-maven-plugin</artifactId>
          <version>3.6.4</version>
          <configuration>
            <classpathScope>test</classpathScope>
          </configuration>
          <executions>
            <execution>
              <id>bench</id>
              <configuration>
                <executable>${java.home}/bin/java</executable>
                <commandlineArgs>-cp %classpath org.robuststl.bench.${bench.class} ${bench.args}</commandlineArgs>
              </configuration>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>

    <plugins>
      <!-- The compiler looks at timestamps only, so it would keep classes built for another release or JDK, or unlinted. -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <id>drop-stale-classes</id>
            <phase>initialize</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="stamp" value="built-for/${elasticsearch.version}-jdk${java.specification.version}-lint-${lint}"/>
                <touch file="${project.build.directory}/built-for/.keep" mkdirs="true" verbose="false"/>
                <condition property="stale" value="**" else="none">
                  <not>
                    <available file="${project.build.directory}/${stamp}"/>
                  </not>
                </condition>
                <delete dir="${project.build.directory}"
                        includes="classes/${stale} test-classes/${stale} generated-test-sources/${stale} built-for/${stale}"/>
                <touch file="${project.build.directory}/${stamp}" verbose="false"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>

      <!-- The demo and the benchmarks compile with the tests, which keeps them out of the plugin's jar. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals>
              <goal>add-test-source</goal>
              <goal>add-test-resource</goal>
            </goals>
            <configuration>
              <sources>
                <source>src/demo/java</source>
                <source>src/bench/java</source>
              </sources>
              <resources>
                <resource>
                  <directory>src/demo/resources</directory>
                </resource>
              </resources>
            </configuration>
          </execution>
        </executions>
      </plugin>

      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>

      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>${surefire.version}</version>
        <configuration>
          <argLine>-Xmx1g -XX:+UseSerialGC -XX:+IgnoreUnrecognizedVMOptions --enable-native-access=ALL-UNNAMED</argLine>
          <excludes>
            <exclude>**/*$*</exclude>
            <exclude>**/jmh_generated/**</exclude>
          </excludes>
          <!-- The test framework's nodes would load its services. -->
          <classpathDependencyExcludes>org.elasticsearch.plugin:x-pack-core</classpathDependencyExcludes>
          <redirectTestOutputToFile>true</redirectTestOutputToFile>
          <systemPropertyVariables>
            <tests.security.manager>false</tests.security.manager>
          </systemPropertyVariables>
        </configuration>
      </plugin>

      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.8.0</version>
        <configuration>
          <appendAssemblyId>false</appendAssemblyId>
          <attach>false</attach>
        </configuration>
        <executions>
          <execution>
            <id>plugin-zip</id>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <finalName>${project.artifactId}-${project.version}-${elasticsearch.version}</finalName>
              <descriptors>
                <descriptor>src/build/plugin-zip.xml</descriptor>
              </descriptors>
            </configuration>
          </execution>
        </executions>
      </plugin>

      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
        <executions>
          <execution>
            <id>stock-distribution</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.elasticsearch.distribution.integ-test-zip</groupId>
                  <artifactId>elasticsearch</artifactId>
                  <version>${elasticsearch.version}</version>
                  <type>zip</type>
                </artifactItem>
              </artifactItems>
              <outputDirectory>${project.build.directory}/distributions</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>

      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
      </plugin>

      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>${surefire.version}</version>
        <configuration>
          <argLine>-Xmx512m -XX:+UseSerialGC</argLine>
          <excludedGroups>${skipped.tags}</excludedGroups>
          <systemPropertyVariables>
            <plugin.zip>${plugin.zip}</plugin.zip>
            <distribution.zip>${distribution.zip}</distribution.zip>
            <node.version>${node.version}</node.version>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>

      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
        <configuration>
          <java>
            <includes>
              <include>src/*/java/**/*.java</include>
            </includes>
            <palantirJavaFormat>
              <version>2.103.0</version>
            </palantirJavaFormat>
          </java>
        </configuration>
      </plugin>

      <plugin>
        <artifactId>maven-checkstyle-plugin</artifactId>
        <version>3.6.0</version>
        <configuration>
          <configLocation>src/build/checkstyle.xml</configLocation>
          <sourceDirectories>
            <directory>src</directory>
          </sourceDirectories>
          <includes>*/java/**/*.java</includes>
          <includeResources>false</includeResources>
          <includeTestResources>false</includeTestResources>
        </configuration>
        <dependencies>
          <dependency>
            <groupId>com.puppycrawl.tools</groupId>
            <artifactId>checkstyle</artifactId>
            <version>12.3.1</version>
          </dependency>
        </dependencies>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Elasticsearch 9 needs JDK 21. -->
    <profile>
      <id>elasticsearch-8</id>
      <activation>
        <jdk>[17,21)</jdk>
      </activation>
      <properties>
        <elasticsearch.version>8.19.21</elasticsearch.version>
      </properties>
    </profile>

    <!-- On unless -Dmaven.test.skip is given, since the test framework does not resolve for every release. -->
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>maven.test.skip</name>
          <value>!true</value>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.elasticsearch.test</groupId>
          <artifactId>framework</artifactId>
          <version>${elasticsearch.version}</version>
          <scope>test</scope>
        </dependency>
        <!-- Watcher's throttling, acknowledgement and history record: the same jar as in the distribution. -->
        <dependency>
          <groupId>org.elasticsearch.plugin</groupId>
          <artifactId>x-pack-core</artifactId>
          <version>${elasticsearch.version}</version>
          <scope>test</scope>
          <exclusions>
            <exclusion>
              <groupId>*</groupId>
              <artifactId>*</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
        <dependency>
          <groupId>org.junit.jupiter</groupId>
          <artifactId>junit-jupiter</artifactId>
          <scope>test</scope>
        </dependency>
        <!-- Elasticsearch's test framework is JUnit 4. -->
        <dependency>
          <groupId>org.junit.vintage</groupId>
          <artifactId>junit-vintage-engine</artifactId>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>com.tngtech.archunit</groupId>
          <artifactId>archunit</artifactId>
          <version>1.5.1</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>com.fasterxml.jackson.core</groupId>
          <artifactId>jackson-databind</artifactId>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>co.elastic.clients</groupId>
          <artifactId>elasticsearch-java</artifactId>
          <version>${elasticsearch.client.version}</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>com.github.spullara.mustache.java</groupId>
          <artifactId>compiler</artifactId>
          <version>0.9.14</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>com.github.servicenow.stl4j</groupId>
          <artifactId>stl-decomp-4j</artifactId>
          <version>1.0.5</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>software.amazon.randomcutforest</groupId>
          <artifactId>randomcutforest-parkservices</artifactId>
          <version>3.8.0</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.openjdk.jmh</groupId>
          <artifactId>jmh-core</artifactId>
          <version>${jmh.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <annotationProcessorPaths>
                <path>
                  <groupId>org.openjdk.jmh</groupId>
                  <artifactId>jmh-generator-annprocess</artifactId>
                  <version>${jmh.version}</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- Elasticsearch's test framework can refuse to run as root. -->
    <profile>
      <id>root</id>
      <activation>
        <property>
          <name>user.name</name>
          <value>root</value>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <jvm>${project.basedir}/src/build/bin/java</jvm>
              <environmentVariables>
                <REAL_JAVA>${java.home}/bin/java</REAL_JAVA>
              </environmentVariables>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- On unless -Dquick is given. Error Prone needs the exports in .mvn/jvm.config. -->
    <profile>
      <id>lint</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <properties>
        <lint>on</lint>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <compilerArgs>
                <!-- Left out: three warnings about other people's jars and annotations, not about this source. -->
                <arg>-Xlint:all,-processing,-classfile,-path</arg>
                <arg>-Werror</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>-Xplugin:ErrorProne -XepExcludedPaths:.*/(src/test/java|generated-test-sources)/.* -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=org.robuststl -XepOpt:NullAway:CustomInitializerAnnotations=org.openjdk.jmh.annotations.Setup -XepOpt:NullAway:ExcludedFieldAnnotations=org.openjdk.jmh.annotations.Param</arg>
              </compilerArgs>
              <annotationProcessorPaths combine.children="append">
                <!-- The last Error Prone that runs on JDK 17. -->
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>2.42.0</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.14.4</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <executions>
              <execution>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-checkstyle-plugin</artifactId>
            <executions>
              <execution>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- The demo runs inside Maven's JVM, so that whatever ends Maven ends the node too. -->
    <profile>
      <id>demo</id>
      <properties>
        <skipTests>true</skipTests>
      </properties>
      <build>
        <defaultGoal>pre-integration-test exec:java@demo</defaultGoal>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>demo</id>
                <configuration>
                  <mainClass>org.robuststl.demo.Demo</mainClass>
                  <cleanupDaemonThreads>false</cleanupDaemonThreads>
                  <systemProperties>
                    <systemProperty>
                      <key>plugin.zip</key>
                      <value>${plugin.zip}</value>
                    </systemProperty>
                    <systemProperty>
                      <key>distribution.zip</key>
                      <value>${distribution.zip}</value>
                    </systemProperty>
                    <systemProperty>
                      <key>basedir</key>
                      <value>${project.basedir}</value>
                    </systemProperty>
                  </systemProperties>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- Adds the checks that need Node.js, npm and Chromium. -->
    <profile>
      <id>browser</id>
      <properties>
        <skipped.tags/>
      </properties>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>javascript</id>
                <phase>pre-integration-test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>npm</executable>
                  <commandlineArgs>install-ci-test</commandlineArgs>
                  <workingDirectory>src</workingDirectory>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <profile>
      <id>bench</id>
      <properties>
        <bench.class>Benchmarks</bench.class>
      </properties>
      <build>
        <defaultGoal>test-compile exec:exec@bench</defaultGoal>
      </build>
    </profile>

    <profile>
      <id>accuracy</id>
      <properties>
        <bench.class>Accuracy</bench.class>
      </properties>
      <build>
        <defaultGoal>test-compile exec:exec@bench</defaultGoal>
      </build>
    </profile>

    <profile>
      <id>replay</id>
      <properties>
        <bench.class>NabReplay</bench.class>
      </properties>
      <build>
        <defaultGoal>test-compile exec:exec@bench</defaultGoal>
      </build>
    </profile>

    <profile>
      <id>refit</id>
      <properties>
        <bench.class>Refit</bench.class>
      </properties>
      <build>
        <defaultGoal>test-compile exec:exec@bench</defaultGoal>
      </build>
    </profile>

    <profile>
      <id>scoreboard</id>
      <properties>
        <bench.class>Scoreboard</bench.class>
      </properties>
      <build>
        <defaultGoal>test-compile exec:exec@bench</defaultGoal>
      </build>
    </profile>
  </profiles>
</project>
