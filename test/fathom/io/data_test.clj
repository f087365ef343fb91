(ns fathom.io.data-test
  (:require
   [clojure.test :refer [are deftest is testing]]
   [fathom.io.data :as data]
   [fathom.io.model.fixtures :as fix]
   [fathom.test.support :refer [with-temp-dir]]))

(defn- read-as [file-name content]
  (with-temp-dir [dir]
    (data/read-data (fix/write! dir file-name content))))

(def value {:projection {:near 0.1 :far ##Inf :reversed? true} :objects [{:id "Tür [1" :size 2}] :camera nil})

(deftest a-file-as-people-save-it-is-its-clean-twin
  (doseq [[file-name text] {"s.edn" (str "; a ( in a comment\n" (data/edn-text value))
                            "s.JSON" (fix/lines "{\"projection\": {\"near\": 1e-1, \"far\": Infinity, \"reversed?\": true}, // far"
                                                " \"objects\": [{\"id\": \"Tür [1\", \"size\": 2},], \"camera\": null}")}
          [form content] (fix/saved-forms text)]
    (testing [file-name form]
      (is (= value (read-as file-name content))))))

(defn- nested [depth] (str (.repeat "[" depth) (.repeat "]" depth)))

(deftest the-limit-of-nesting-is-100
  (doseq [file-name ["s.edn" "s.json"]]
    (is (vector? (read-as file-name (nested 100))))
    (doseq [depth [101 100000]]
      (is (thrown-with-msg? Exception #"line 1: .* limit of 100" (read-as file-name (nested depth)))))))

(deftest a-mistake-is-refused-with-its-line
  (are [message file-name text] (thrown-with-msg? clojure.lang.ExceptionInfo message (read-as file-name text))
    #"s.edn is empty" "s.edn" "; nothing\n"
    #"s.edn, line 2: this \[ is never closed" "s.edn" "{:a 1\n:b [1\n2\n"
    #"line 3: expected \] to close the \[ of line 2, but found \}" "s.edn" "{:a 1\r:b [1\r2}"
    #"line 2: this \} closes nothing" "s.edn" "{:a 1}\n}"
    #"line 2: this string has no closing" "s.edn" "{:a\n\"x}\n"
    #"line 2: more follows" "s.edn" "{:a 1}\n{:b 2}"
    #"line 2: .*Duplicate key: :a" "s.edn" "{:a 1\n:a 2}"
    #"line 1: .*key without a value" "s.edn" "{:a}"
    #"Write a path with /" "s.edn" "{:file \"C:\\models\"}"
    #"not EDN" "s.edn" "#=(println \"evaluated\")"
    #"Too many #" "s.edn" (.repeat "#_" 100000)
    #"s.json is empty" "s.json" " \n"
    #"s.json, line 2: the key \"a\" is given twice" "s.json" "{\"a\": 1,\n\"a\": 2}"
    #"line 2: more follows" "s.json" "{}\n{}"
    #"line 2: this is not JSON" "s.json" "{\"a\": 1\n\"b\": 2}"
    #"line 1: this is not JSON. Unexpected end" "s.json" "{\"a\": [1"))
