display(“hi”);
