using System.Security.Claims;

namespace Loadbearing.RequestContext;

public static class Endpoints
{
    public static void MapBad(WebApplicationBuilder builder)
    {
        #region bad
        // A singleton, because Checkout is one and could not take it otherwise.
        builder.Services.AddSingleton<CurrentUser>();
        builder.Services.AddSingleton<Checkout>();
        var app = builder.Build();

        app.MapPost("/baskets/{id:int}/checkout",
            (int id, ClaimsPrincipal user, CurrentUser current, Checkout checkout) =>
        {
            current.Id = user.FindFirstValue(ClaimTypes.NameIdentifier);
            return checkout.PayAsync(id);
        }).RequireAuthorization();
        #endregion
    }

    public static void MapGood(WebApplicationBuilder builder)
    {
        #region good
        builder.Services.AddSingleton<StatelessCheckout>();
        var app = builder.Build();

        app.MapPost("/baskets/{id:int}/checkout",
            async (int id, ClaimsPrincipal user, StatelessCheckout checkout) =>
        {
            if (user.FindFirstValue(ClaimTypes.NameIdentifier) is not { } userId)
                return Results.Forbid();
            await checkout.PayAsync(userId, id);
            return Results.Ok();
        }).RequireAuthorization();
        #endregion
    }
}

#region bad
public class CurrentUser
{
    public string? Id { get; set; }
}

public class Checkout(CurrentUser current, IPricing pricing, IPayments payments)
{
    public async Task PayAsync(int basket)
    {
        var total = await pricing.TotalAsync(basket);
        await payments.ChargeAsync(current.Id, basket, total);
    }
}
#endregion

#region good
// Safe as a singleton: what differs between requests is a parameter.
public class StatelessCheckout(IPricing pricing, IPayments payments)
{
    public async Task PayAsync(string userId, int basket)
    {
        var total = await pricing.TotalAsync(basket);
        await payments.ChargeAsync(userId, basket, total);
    }
}
#endregion

public interface IPricing
{
    Task<int> TotalAsync(int basket);
}

public interface IPayments
{
    Task ChargeAsync(string? userId, int basket, int total);
}
