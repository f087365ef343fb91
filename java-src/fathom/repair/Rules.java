package fathom.repair;

/** What the user has said about a model's parts, which are numbered as its reader lists them. */
public interface Rules {
  /** Whether the part is to stay exactly as it is. */
  boolean isIgnored(int part);

  /** Whether the overlaps of the two are to stay. */
  boolean areIgnored(int part, int other);

  /** Whether a program may move the part, although its file does not say so. */
  boolean moves(int part);

  /** Whether the first part is to win over the second, whatever their sizes. */
  boolean prefers(int winner, int loser);

  /** Whether no overlap of the two could be seen before an earlier round opened the solids around it. */
  boolean wereHidden(int part, int other);
}
