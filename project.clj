;; This follows deps.edn, and fathom.project-test fails when the two differ.
(defproject fathom/fathom "0.2.0"
  :description "A depth-buffer laboratory for the JVM"
  :license {:name "MIT" :url "https://opensource.org/license/mit"}
  :dependencies [[org.clojure/clojure "1.12.7"]
                 [org.clojure/core.async "1.9.865"]
                 [org.clojure/data.csv "1.1.0"]
                 [org.joml/joml "1.10.9"]
                 [org.locationtech.jts/jts-core "1.20.0"]
                 [com.twelvemonkeys.imageio/imageio-webp "3.15.0"]
                 [com.fasterxml.jackson.core/jackson-core "2.20.1"]
                 [io.github.earcut4j/earcut4j "2.2.2"]
                 [me.tongfei/progressbar "0.10.1"]
                 [org.knowm.xchart/xchart "3.8.8" :exclusions [de.rototor.pdfbox/graphics2d
                                                               org.junit.jupiter/junit-jupiter-api]]]
  :java-source-paths ["java-src"]
  :javac-options ["--release" "17" "--add-modules=jdk.incubator.vector" "-encoding" "UTF-8" "-proc:none"]
  :target-path "target/lein"
  :main ^:skip-aot fathom.cli
  ;; Leiningen's own options stop at the C1 compiler, under which vector code crawls.
  :jvm-opts ^:replace ["--add-modules=jdk.incubator.vector" "-XX:CompileCommand=quiet"
                       "-XX:CompileCommand=CompileThresholdScaling,fathom.raster.kernel.simd.*::*,0.05"
                       "-XX:CompileCommand=MaxNodeLimit,jdk.incubator.vector.*::*,1"]
  :profiles {:test {:java-source-paths ["test" "dev"]
                    :dependencies [[org.clojure/data.json "2.5.2"]
                                   [org.clojure/test.check "1.1.3"]
                                   [com.tngtech.archunit/archunit "1.5.1"]
                                   [org.lwjgl/lwjgl "3.3.6"]
                                   [org.lwjgl/lwjgl "3.3.6" :classifier "natives-linux"]
                                   [org.lwjgl/lwjgl-opengl "3.3.6"]
                                   [org.lwjgl/lwjgl-opengl "3.3.6" :classifier "natives-linux"]]}
             :dev {:dependencies [[org.clojure/tools.namespace "1.5.1"]]}
             ;; dev/ stays off the classpath, since its user.clj would load before the Java is compiled.
             :repl {:repl-options {:init-ns user :init (load-file "dev/user.clj")}}
             :live {:dependencies [[quil/quil "4.3.1563"]]}
             :bench {:dependencies [[criterium/criterium "0.4.6"]]}})
