namespace Auscult;

/// <summary>A file or stream cannot be used. The message is one line: the input, the cause and what to do.</summary>
/// <param name="input">The path or name of the input, as the user gave it.</param>
/// <param name="cause">What is wrong and, where it helps, what to do about it.</param>
/// <param name="inner">The failure underneath, if any.</param>
public sealed class InputException(string input, string cause, Exception? inner = null) : Exception($"{input}: {cause}", inner)
{
    /// <summary>The path or name of the input.</summary>
    public string Input { get; } = input;

    /// <summary>What is wrong, without the input's name.</summary>
    public string Cause { get; } = cause;
}
