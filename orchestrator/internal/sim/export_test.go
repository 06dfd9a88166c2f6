package sim

var RunWith = runWith
