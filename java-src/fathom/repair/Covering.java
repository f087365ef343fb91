package fathom.repair;

/**
 * A triangle of a winner, and one that it covers.
 *
 * @param obstacle why the loser may not be cut there, or null
 * @param seam whether their surfaces overlap only in seams and crumbs, which are never worth a lift
 */
record Covering(long winner, long loser, Change.Reason obstacle, boolean seam) {}
