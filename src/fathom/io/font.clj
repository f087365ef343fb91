(ns fathom.io.font
  "Internal. Whether Java can draw text. On a bare server it cannot, and results must not be lost over a label."
  {:no-doc true}
  (:require
   [fathom.error :as error])
  (:import
   (java.awt AWTError Font)
   (java.awt.image BufferedImage)))

(set! *warn-on-reflection* true)

(def ^:private no-font
  "Java finds no font to draw with. On Debian, install fontconfig, fonts-dejavu-core and libharfbuzz0b.")

(def ^:private trial
  (delay
    (try
      (doto (.createGraphics (BufferedImage. 1 1 BufferedImage/TYPE_INT_RGB))
        (.setFont (Font. Font/SANS_SERIF Font/PLAIN 12))
        (.drawString "0" 0 0)
        .dispose)
      nil
      (catch AWTError _ "Java cannot reach the display. Run it with -Djava.awt.headless=true.")
      (catch InternalError _ no-font)
      (catch LinkageError _ no-font)
      (catch RuntimeException _ no-font))))

(defn problem
  "Why text cannot be drawn, and what to do about it; nil when it can."
  []
  @trial)

(defn require!
  "Throws the reason, as bad input, if text cannot be drawn."
  []
  (some-> (problem) error/fail!))
