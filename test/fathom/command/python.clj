(ns fathom.command.python
  "numpy and Pillow, as the independent readers and writers of depth files."
  (:require
   [clojure.data.json :as json]
   [clojure.java.shell :as shell]
   [fathom.test.support :refer [skip!]]))

(def ^:private interpreter
  (delay (first (filter #(zero? (:exit (shell/sh "env" % "-c" "import numpy, PIL"))) ["/usr/bin/python3" "python3"]))))

(defn available?
  "Returns true if they are installed. If not, the running test is skipped."
  []
  (or (some? @interpreter) (skip! :missing-tool "Python with numpy and Pillow is not installed")))

(def ^:private prelude "
import json, numpy as np
from PIL import Image

def pfm(name):
    with open(name, 'rb') as f:
        assert f.readline() == b'Pf\\n'
        width, height = map(int, f.readline().split())
        order = '<' if float(f.readline()) < 0 else '>'
        return np.frombuffer(f.read(), order + 'f4').reshape(height, width)[::-1]

def ply(name):
    header, body = open(name, 'rb').read().split(b'end_header\\n', 1)
    rows = [line.split() for line in header.decode().splitlines()]
    assert rows[1] == ['format', 'binary_little_endian', '1.0']
    types = {'double': '<f8', 'uchar': 'u1'}
    points = np.frombuffer(body, [(row[2], types[row[1]]) for row in rows if row[0] == 'property'])
    assert rows[2] == ['element', 'vertex', str(len(points))]
    return points

result = {}
")

(defn run
  "The dictionary `result`, after running `script` in `dir`."
  [dir script]
  (let [program (str prelude script "\nprint(json.dumps(result, default=lambda a: a.tolist()))")
        {:keys [exit out err]} (shell/sh @interpreter "-c" program :dir dir)]
    (assert (zero? exit) err)
    (json/read-str out :key-fn keyword)))

(defn quietly
  "Returns what `command` returns for `options`, with what it printed under :out and :err."
  [command options]
  (let [out (java.io.StringWriter.) err (java.io.StringWriter.)]
    (assoc (binding [*out* out *err* err] (command options)) :out (str out) :err (str err))))
