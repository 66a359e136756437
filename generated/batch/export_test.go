package batch

// Lanes lets tests choose a path narrower than the machine's widest.
var Lanes = &batchLanes
