package fathom.draw.state;

/** A fragment as the built-in shading colours it. It is reused, so do not keep it. */
public final class Fragment {
  public double u;
  public double v;

  /** The colour so far, from 0 to 1. */
  public double red;

  public double green;
  public double blue;
  public void setRgb(int rgb) {
    red = 1;
    green = 1;
    blue = 1;
    tint(rgb);
  }

  public void tint(int rgb) {
    tint((rgb >> 16 & 255) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0);
  }

  public void tint(double redShare, double greenShare, double blueShare) {
    red *= redShare;
    green *= greenShare;
    blue *= blueShare;
  }

  public void setGrey(double level) {
    red = level;
    green = level;
    blue = level;
  }

  public void fadeInto(int rgb, double visibility) {
    double share = (1 - visibility) / 255;
    red = red * visibility + (rgb >> 16 & 255) * share;
    green = green * visibility + (rgb >> 8 & 255) * share;
    blue = blue * visibility + (rgb & 255) * share;
  }

  public int rgb() {
    return rgb(red, green, blue);
  }

  /** 0xRRGGBB for a colour whose channels go from 0 to 1. */
  public static int rgb(double red, double green, double blue) {
    int r = (int) (red * 255 + 0.5);
    int g = (int) (green * 255 + 0.5);
    int b = (int) (blue * 255 + 0.5);
    return ((r | g | b) & ~255) == 0 ? r << 16 | g << 8 | b : held(r) << 16 | held(g) << 8 | held(b);
  }

  private static int held(int level) {
    return Math.max(0, Math.min(255, level));
  }
}
